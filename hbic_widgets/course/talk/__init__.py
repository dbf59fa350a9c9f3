"""The lecture: its scenes file, the widget that plays it, and its handout."""
