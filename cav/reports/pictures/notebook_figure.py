"""A figure that a notebook can show. matplotlib's own shows only once pyplot has been used."""

import io

from matplotlib.figure import Figure

DOTS_PER_INCH = 110


class ShownFigure(Figure):
    """A matplotlib figure that gives a notebook its picture as PNG."""

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        self.savefig(stream, format="png", dpi=DOTS_PER_INCH, bbox_inches="tight")
        return stream.getvalue()
