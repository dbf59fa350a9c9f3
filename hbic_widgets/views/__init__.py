"""Every live figure, as a view that any host can show. This folder imports with NumPy alone."""
