"""The likelihood, its solvers and the search for the highest maximum."""
