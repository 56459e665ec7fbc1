"""Files and bytes to text, as people really save them."""
