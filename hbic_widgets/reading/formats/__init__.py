"""One module for each kind of source. Each gives rows of cells, or typed columns."""
