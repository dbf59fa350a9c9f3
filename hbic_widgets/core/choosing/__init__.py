"""Rules for choosing k, and the evidence that they approximate."""
