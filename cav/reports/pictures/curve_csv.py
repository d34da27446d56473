"""The points of arctic curves, as CSV."""

import csv
import io
from collections.abc import Iterator, Sequence

from cav.algebra.equality.symbolic.enclosures import approximate
from cav.curves import ArcticCurve
from cav.curves.numerical.estimates import STATUS, NumericalCurve
from cav.curves.polyline import DIGITS
from cav.reports.pictures.curve_arcs import CONJECTURAL, Curve

COLUMNS = ("q_scaled", "branch", "t", "X", "Y")
"""For derived curves alone. Here t is the parameter along a branch."""
NUMERICAL_COLUMNS = (*COLUMNS, "error", "z", "status")
"""With a numerical curve. Here t is the model's weight, and z the parameter along a numerical branch."""


def table_of_points(curves: Sequence[Curve]) -> str:
    has_numerical = any(isinstance(curve, NumericalCurve) for curve in curves)
    text = io.StringIO()
    writer = csv.DictWriter(text, NUMERICAL_COLUMNS if has_numerical else COLUMNS, lineterminator="\n")
    writer.writeheader()
    for curve in curves:
        if isinstance(curve, NumericalCurve):
            writer.writerows(_numerical_rows(curve))
        elif has_numerical:
            for row in _derived_rows(curve):
                status = CONJECTURAL if row["branch"] == CONJECTURAL else "derived"
                writer.writerow(row | {"t": 0, "error": 0, "status": status})
        else:
            writer.writerows(_derived_rows(curve))
    return text.getvalue()


def _derived_rows(curve: ArcticCurve) -> Iterator[dict[str, object]]:
    points: list[tuple[str, float | str, float, float]] = []
    for name, branch in curve.branches.items():
        points += [(name, t, x, y) for t, x, y in branch.trace()]
    for segment in curve.segments:
        points += [(CONJECTURAL, "", approximate(segment.x), y) for y in (0.0, approximate(segment.depth))]
    for name, t, x, y in points:
        yield {"q_scaled": curve.q, "branch": name, "t": t, "X": round(x, DIGITS), "Y": round(y, DIGITS)}


def _numerical_rows(curve: NumericalCurve) -> Iterator[dict[str, object]]:
    for name, branch in curve.branches.items():
        for point in branch.points:
            numbers = {column: round(getattr(point, column), DIGITS) for column in ("X", "Y", "error", "z")}
            status = STATUS if point.converged else f"{STATUS}; not converged"
            yield {"q_scaled": 1, "branch": name, "t": curve.t, "status": status} | numbers
