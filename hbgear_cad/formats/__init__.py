"""Files that are read or written, one module for each format."""
