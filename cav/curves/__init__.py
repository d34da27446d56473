"""Arctic curves of touching paths, derived by the tangent method from an exit profile."""

from cav.curves.branches import Branch
from cav.curves.curve import ArcticCurve, arctic_curve
from cav.curves.profiles import Profile
from cav.curves.tangent import tangent_method

__all__ = ["ArcticCurve", "Branch", "Profile", "arctic_curve", "tangent_method"]
