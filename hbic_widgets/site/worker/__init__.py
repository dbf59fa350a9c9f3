"""The Python that runs in a page's web worker. It has NumPy, and no pandas, SciPy or matplotlib."""
