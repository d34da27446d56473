"""The whole arctic curve of a profile: which branches it has, and over which ranges."""

from dataclasses import dataclass
from functools import cached_property, partial

import sympy
from flint import fmpz_mpoly
from sympy import Expr

from cav.algebra.equality.symbolic.enclosures import approximate
from cav.curves.closed_form.branches import Branch, End, show
from cav.curves.closed_form.resolvent import Resolvent, beta
from cav.curves.closed_form.tangent import t
from cav.curves.closed_form.turning_point import Edge, turning_point
from cav.curves.profiles.parse_formula import Constant, constant
from cav.curves.profiles.pieces import Piece
from cav.curves.profiles.profile import Profile
from cav.curves.profiles.signs import sign
from cav.errors import InputError, TooLarge
from cav.markup import markdown

LARGEST_LOG = 4000
"""The limit on |log q_scaled| (alpha(1) + 1), which sets the precision that points need."""


def area_weight(q_scaled: Constant | None, profile: Profile) -> Expr:
    """Check a user's q_scaled, and return it as SymPy's."""
    q = sympy.Symbol("q", positive=True) if q_scaled is None else constant(q_scaled, "q_scaled")
    if q_scaled is not None:
        if sign(q) != 1 or q.free_symbols:
            raise InputError(f"q_scaled must be a positive number, not {q}")
        if not profile.parameters and abs(approximate(sympy.log(q) * (profile.width + 1))) > LARGEST_LOG:
            raise TooLarge(f"|log q_scaled| times (alpha(1) + 1) is past the limit of {LARGEST_LOG}")
        q = sympy.S.One if sign(q - 1) == 0 else q
    return q


@dataclass(frozen=True)
class Segment:
    """A conjectural part of the curve: the vertical segment from (x, 0) down to (x, depth), under a multiple exit."""

    x: Expr
    depth: Expr
    """Exact where a branch ends there; else a float, from the lowest point of an arc, or None with parameters."""


@dataclass(frozen=True, repr=False)
class ArcticCurve:
    """Use `arctic_curve` to make one. `curve["SW"]` is a branch, and `curve.t` is the variable of all formulas."""

    profile: Profile
    q: Expr
    non_intersecting: bool = False
    t = t

    @property
    def x0(self) -> Expr:
        """The function of t in which all formulas are written: exp(-integral of du/(t - alpha(u) - u)) at q = 1."""
        return self._resolvent.x0

    @cached_property
    def branches(self) -> dict[str, Branch]:
        """SW and SE, then gap1-SW, gap1-SE and so on. Non-intersecting paths also have flat1, flat2, ..."""
        found = [*self._outer, *(branch for _, branches in self._gaps for branch in branches)]
        return {branch.name: branch for branch in found + (self._flats if self.non_intersecting else [])}

    @property
    def t_star(self) -> list[Expr]:
        """For each gap, the t at which x0 = 1, or None if there is none."""
        return [star for star, _ in self._gaps]

    @property
    def junction(self) -> tuple[Expr, Expr]:
        """The point where SW and SE meet, at t = infinity."""
        branch = self._outer[0]
        point = next(point for end, point in zip(branch.range, branch.ends, strict=True) if end.is_infinite)
        assert point is not None
        return point

    @cached_property
    def segments(self) -> list[Segment]:
        """What is conjectured to become of the arcs under flat pieces, when the paths are slid back."""
        if self.non_intersecting:
            return []
        found = []
        for piece, arc in zip(self._flat_pieces, self._flats, strict=True):
            depths = [point[1] for point in arc.ends if point and point[1] != 0]
            if self.profile.parameters or self.q.free_symbols:
                depth = depths[0] if len(depths) == 1 else None
            else:
                lowest = min(y for _, _, y in arc.trace())
                depth = next((depth for depth in depths if approximate(depth) < lowest + 1e-9), sympy.Float(lowest, 4))
            found.append(Segment(piece.formula, depth))
        return found

    def implicit(self) -> dict[str, fmpz_mpoly]:
        """Return for each branch the irreducible flint polynomial in x and y that vanishes on it.

        >>> from cav import arctic_curve
        >>> arctic_curve("u").implicit()["SE"]
        4*x^2 + 4*x*y + y^2 - 4*y - 4
        """
        from cav.curves.closed_form.implicit import implicit_equations

        return implicit_equations(self._resolvent, self.branches.values())

    def __getitem__(self, name: str) -> Branch:
        wanted = str(name).strip().lower().replace("_", "-")
        for branch in self._outer if wanted in ("sw", "se") else self.branches.values():
            if branch.name.lower() == wanted:
                return branch
        raise InputError(f"this curve has no branch {name}: its branches are {', '.join(self.branches)}")

    def __repr__(self) -> str:
        kind = "non-intersecting" if self.non_intersecting else "touching"
        return f"<arctic curve of {kind} paths, alpha = {self.profile}, q_scaled = {self.q}>"

    def _repr_markdown_(self) -> str:
        lines = [f"$x_0(t) = {sympy.latex(self.x0)}$", "", "| branch | range of $t$ | from | to |", "|---|---|---|---|"]
        for name, branch in self.branches.items():
            ends = (f"({', '.join(map(show, point))})" if point else "" for point in branch.ends)
            lines.append(f"| {name} | {' | '.join(map(markdown, (branch.describe_range(), *ends)))} |")
        return "\n".join(lines)

    @cached_property
    def _resolvent(self) -> Resolvent:
        return Resolvent(self.profile, self.q)

    def _edge(self, piece: Piece, place: Expr) -> End:
        return End(self._resolvent.parameter(beta(piece, place)), partial(self._resolvent.at_edge, piece, place))

    def _touch(self, parameter: Expr, *, turning: bool = False) -> End:
        """Return an end at which the curve meets the top boundary."""
        return End(parameter, lambda: (parameter, self._resolvent.parameter(sympy.S.Zero)), turning)

    def _branch(self, name: str, west: End, east: End, index: Expr, *, dual: bool) -> Branch:
        return Branch(name, self._resolvent, (west, east), None if self.non_intersecting else index, dual)

    @cached_property
    def _outer(self) -> list[Branch]:
        """The tangents from outside the exits. For q < 1, t = q^abscissa runs the other way."""
        eastward = -sympy.oo if sign(self.q - 1) == -1 else sympy.oo
        first, last, far = self.profile.pieces[0], self.profile.pieces[-1], self._resolvent.at_infinity
        return [
            self._branch("SW", End(-eastward, far), self._edge(first, first.low), sympy.S.Zero, dual=True),
            self._branch("SE", self._edge(last, last.high), End(eastward, far), sympy.S.One, dual=False),
        ]

    @cached_property
    def _gaps(self) -> list[tuple[Expr, list[Branch]]]:
        """The path west of a gap leans into it where x0 < 1, and the dual path east of it where x0 > 1."""
        found = []
        for number, (left, right) in enumerate(self.profile.gaps, 1):
            west, east = self._edge(left, left.high), self._edge(right, right.low)
            edges = Edge(west.t, left.is_steep(left.high)), Edge(east.t, right.is_steep(right.low))
            star = turning_point(self._resolvent, *edges)
            if star.is_Symbol and str(star) == "t*":
                star = sympy.Symbol(f"t{number}*")
            middle = next((end for end in (west, east) if end.t == star), self._touch(star, turning=True))
            halves = [(f"gap{number}-SW", west, middle, False), (f"gap{number}-SE", middle, east, True)]
            branches = [self._branch(name, a, b, left.high, dual=dual) for name, a, b, dual in halves if a is not b]
            found.append((star if len(branches) == 2 else None, branches))
        return found

    @property
    def _flat_pieces(self) -> list[Piece]:
        return [piece for piece in self.profile.pieces if piece.slope == 0]

    @cached_property
    def _flats(self) -> list[Branch]:
        """The arcs of the non-intersecting curve on which x0 < 0, one under each flat piece."""
        pieces = self.profile.pieces
        open_ends = [(pieces[0], pieces[0].low), (pieces[-1], pieces[-1].high)]
        open_ends += [end for left, right in self.profile.gaps for end in ((left, left.high), (right, right.low))]
        arcs = []
        for number, piece in enumerate(self._flat_pieces, 1):
            west, east = (
                edge if (piece, place) in open_ends else self._touch(edge.t)
                for place in (piece.low, piece.high)
                for edge in [self._edge(piece, place)]
            )
            arcs.append(Branch(f"flat{number}", self._resolvent, (west, east)))
        return arcs
