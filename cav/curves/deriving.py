"""The way in to the arctic curves. It loads SymPy only when it is called, so that `from cav import *` is quick."""

from typing import TYPE_CHECKING, Any

from cav.curves.profiles import Profile

if TYPE_CHECKING:
    from cav.curves.curve import ArcticCurve


def arctic_curve(alpha: str | Profile, q_scaled: Any = 1, *, non_intersecting: bool = False) -> "ArcticCurve":
    """Derive the arctic curve of touching paths (t = 0), or of the non-intersecting paths that they slide to.

    q_scaled is an exact positive number, text such as "1/5" or "exp(20)", or None for a symbol q > 1.

    >>> curve = arctic_curve("2u")
    >>> curve.x0, curve["SE"].range, curve.junction
    (((t - 3)/t)**(1/3), (3, oo), (1, -1))
    """
    from cav.curves.curve import ArcticCurve, area_weight

    profile = Profile.parse(alpha)
    return ArcticCurve(profile, area_weight(q_scaled, profile), non_intersecting)
