"""Errors, arrays, tables as text and pausable work: what every other folder shares."""
