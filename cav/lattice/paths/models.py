"""The colored and the colorblind weights as a `Model`. A list of row parameters begins with the bottom row."""

from cav.algebra.arithmetic.kinds import Element
from cav.lattice.models.catalog import parameter_count
from cav.lattice.models.model import Model
from cav.lattice.paths.boundary import RowValues
from cav.lattice.paths.fast.plans import ColorblindPlan, ColoredPlan
from cav.lattice.shapes.colors import checked_colors
from cav.lattice.shapes.labels import MOST_LABELS, ColorSets, Numbers, subsets
from cav.lattice.shapes.sides import values_by_line

MOST_LISTED_COLORS = MOST_LABELS.bit_length() - 1


def colorblind_model(x: RowValues, t: Element | None, q: Element | None = 1) -> Model:
    """Return the paper's colorblind model, (2.4). A label is a number of paths.

    A vertex that n paths leave north and e leave east weighs [n + e choose e]_t t^(e(e-1)/2) x^e.

    x: one value for all rows, or a list with the bottom row first.
    q: an east step in row r from the top weighs q^r more. For paths from the west to the north, this counts the area.

    >>> colorblind_model(x=1, t=1).on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).Z()
    35
    """
    rows = values_by_line(x)
    plan = ColorblindPlan(x if rows is None else rows, t, q)
    return Model._ready(Numbers(None, None), plan.weight, (parameter_count(rows), None), plan)


def colored_model(x: RowValues, t: Element | None, q: Element | None = 1, *, colors: int | None = None) -> Model:
    """Return the paper's colored model, (2.1). A label is a frozenset of colors, which count from 1.

    A color may have several paths, which never meet. A vertex weighs x for each color that leaves east, and t for each
    pair of such a color and a larger one at the vertex. On a side, a color stands for the set of it alone, and 0 for
    none.

    x, q: as in `colorblind_model`.
    colors: allow the colors up to this one only, so that there are finitely many labels.

    >>> from cav.algebra import indeterminates
    >>> x, t, q = indeterminates(2)
    >>> colored_model(x, t).on(west=0, south=[{1, 2}, 0], north=[0, {1, 2}], east=0).Z()
    x1^2*t + x1*x2*t + x1*x2 + x2^2*t
    """
    rows, labels = values_by_line(x), None
    if colors is not None:
        labels = {
            label: label for label in subsets(range(1, checked_colors("colors=", colors, MOST_LISTED_COLORS) + 1))
        }
    plan = ColoredPlan(x if rows is None else rows, t, q)
    return Model._ready(ColorSets(labels, labels), plan.weight, (parameter_count(rows), None), plan)
