"""From a file as people save it to a Dataset: bytes, then a grid of cells, then columns of numbers."""
