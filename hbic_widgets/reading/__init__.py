"""From a file as people save it to its variables: cells, then items, and then what is found in them."""
