"""Moves each view through a grid of positions, and keeps what they draw."""
