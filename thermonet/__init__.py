"""PV module temperature in any mounting, from a graph of thermal nodes.

The names in `__all__` and the command line are public. They are listed in `__init__.pyi` and load
on first use, so that importing the package costs nothing.
"""

import lazy_loader

__version__ = "0.1.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
