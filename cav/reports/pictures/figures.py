"""What all pictures share: a figure that needs no screen, and saving it."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Literal, cast

from cav.errors import InputError
from cav.files import check_writable, replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

IMAGES = (".png", ".pdf", ".svg")
DOTS_PER_INCH = 200


def checked_suffix(path: str | Path, allowed: Collection[str], axes: "Axes | None" = None) -> str:
    """Return the ending of a file's name, such as .png. Refuse other endings, and a file that cannot be made."""
    suffix = Path(path).suffix.lower()
    if suffix not in allowed:
        raise InputError(f"cannot write {path}: the name must end in one of {', '.join(allowed)}")
    if axes is not None and suffix not in IMAGES:
        raise InputError(f"axes= is for matplotlib's pictures, and cannot go with a {suffix} file")
    check_writable(path)
    return suffix


def new_figure(width: float, height: float, layout: Literal["constrained"] | None = None) -> "Figure":
    """Return a matplotlib figure of so many inches. It needs no pyplot, and a notebook shows it all the same."""
    from cav.reports.pictures.notebook_figure import ShownFigure

    return ShownFigure(figsize=(width, height), layout=layout)


def new_axes(width: float) -> "Axes":
    """Return axes for a region of the given width and height 1."""
    height = min(4.5, 8 / max(width, 0.1))
    return new_figure(max(height * width, 2) + 1, max(height, 1.5) + 0.8, layout="constrained").add_subplot()


def figure_of(axes: "Axes") -> "Figure":
    """Return the figure that holds some axes. That of a user's axes may be a subfigure."""
    return cast("Figure", axes.figure)


def save_figure(figure: "Figure", path: str | Path) -> None:
    """Write a figure without a date or random names in it, so that the same picture gives the same bytes."""
    import matplotlib

    kind = Path(path).suffix.lower()[1:]
    metadata = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind)
    with matplotlib.rc_context({"svg.hashsalt": "cav", "pdf.fonttype": 42}), replacing(path, binary=True) as stream:
        figure.savefig(stream, format=kind, dpi=DOTS_PER_INCH, metadata=metadata, bbox_inches="tight")
