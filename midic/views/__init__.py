"""A song in words and rows, for people."""
