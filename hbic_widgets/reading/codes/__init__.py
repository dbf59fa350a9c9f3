"""Codes for missing answers: those that the user declares, and those that lie off a scale."""
