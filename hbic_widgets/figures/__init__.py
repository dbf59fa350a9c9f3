"""Results in, marks out, and the two pens that draw them. No fitting, and no widgets."""
