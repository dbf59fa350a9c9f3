"""The exercises, their worked answers, and the checker that diagnoses an attempt."""
