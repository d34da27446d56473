"""Arctic curves by the tangent method: in closed form for touching paths (t = 0), and numerical for 0 < t < 1."""

import lazy_loader

# The public names are listed in __init__.pyi, and each is imported on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
