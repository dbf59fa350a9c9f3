"""Works the live widgets through a grid of positions, and keeps what they draw."""
