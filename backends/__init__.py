"""Writers: each turns a Song into the bytes of one format."""
