"""Choose the number of factors when data are missing, and see why the criteria disagree."""

import lazy_loader as _lazy_loader

__version__ = "0.2.0"

# Each name in __init__.pyi loads on first use, so that fitting never imports pandas, matplotlib or ipywidgets.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
