"""Each panel is a pure function from results to marks."""
