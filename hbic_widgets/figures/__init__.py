"""Results in, marks out, and the two renderers that draw them. No fitting, and no widgets."""
