"""The static site: the explorer, the lessons and the lecture, with nothing to install."""
