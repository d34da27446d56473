"""Computer-algebra verification for lattice-path and vertex models.

>>> from cav import Z
>>> Z(3, x=1, t=1)
35
"""

import lazy_loader

from cav.version import __version__ as __version__

# The public names are listed in __init__.pyi, and each is imported on first use: pytest loads this package in every
# project, and `cav --help` should not wait.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
# `cav.algebra` works after `import cav`, but `from cav import *` does not bring the packages.
__all__ = [name for name in __all__ if name not in ("algebra", "curves", "lattice", "sampling", "special")]
