"""Panels for the course's demos, which draw the ideas rather than a result."""
