"""Keep every test away from the user's cache folder. This file is at the root to cover the notebooks and doctests."""

import os
from pathlib import Path

# Subprocesses and kernels inherit it. It outlasts the run, so that the site's Python is downloaded only once.
os.environ["XDG_CACHE_HOME"] = str(Path(__file__).parent / ".pytest_cache" / "user")
