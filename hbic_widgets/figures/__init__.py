"""Matplotlib panels: results in, marks on an Axes out. No widgets and no fitting."""
