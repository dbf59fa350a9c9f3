"""Reading a fit: rotation, scores and fit indices."""
