"""`arctic_curve`, which chooses the closed form or the numerical method. It loads SymPy only when called."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsFloat, overload

from cav.curves.profiles.profile import Profile
from cav.errors import InputError

if TYPE_CHECKING:
    from cav.curves.closed_form.curve import ArcticCurve
    from cav.curves.numerical.estimates import NumericalCurve
    from cav.curves.profiles.parse_formula import Constant


@overload
def arctic_curve(
    alpha: str | Profile, q_scaled: Constant | None = 1, *, non_intersecting: bool = False
) -> ArcticCurve: ...


@overload
def arctic_curve(
    alpha: str | Profile,
    q_scaled: Constant | None = 1,
    *,
    non_intersecting: bool = False,
    t: SupportsFloat | str | None,
    max_n: int | None = None,
) -> ArcticCurve | NumericalCurve: ...


def arctic_curve(
    alpha: str | Profile,
    q_scaled: Constant | None = 1,
    *,
    non_intersecting: bool = False,
    t: SupportsFloat | str | None = None,
    max_n: int | None = None,
) -> ArcticCurve | NumericalCurve:
    """Return the arctic curve, which parts the frozen regions from the disordered one, for the exit profile alpha.

    At t = 0, the default, it is derived in closed form, for the touching paths or the non-intersecting ones.
    q_scaled is an exact positive number, text such as "1/5" or "exp(20)", or None for a symbol q > 1.

    >>> curve = arctic_curve("2u")
    >>> curve.x0, curve["SE"].range, curve.junction
    (((t - 3)/t)**(1/3), (3, oo), (1, -1))

    For 0 < t < 1 it is numerical and conjectural, and needs alpha = u and q_scaled = 1. It is extrapolated from
    floating-point weights for up to max_n paths, by default 16.

    >>> round(arctic_curve("u", t=0.3, max_n=11).junction.X, 2)
    0.25
    """
    from cav.curves.closed_form.curve import ArcticCurve, area_weight
    from cav.curves.numerical.curve import DEFAULT_N, checked_max_n, checked_t, numerical_curve
    from cav.curves.profiles.pieces import u

    profile = Profile.parse(alpha)
    q = area_weight(q_scaled, profile)
    if t is None and max_n is not None:
        raise InputError("max_n= needs t=: it is for the numerical curve, where t > 0")
    max_n = DEFAULT_N if max_n is None else checked_max_n(max_n)
    if t is None or checked_t(t) == 0:
        return ArcticCurve(profile, q, non_intersecting)
    if any(piece.formula.expand() != u for piece in profile.pieces):
        raise InputError(
            f"for t > 0 the curve is known for the domain wall only, which is alpha = u, and not {profile}"
        )
    if q != 1:
        raise InputError(f"for t > 0 the curve is known for q_scaled = 1 only, and not {q}")
    if non_intersecting:
        raise InputError("paths slide to non-intersecting ones only at t = 0")
    return numerical_curve(t, max_n)
