"""One printer for each format, all from the same document tree."""
