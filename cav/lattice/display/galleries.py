"""Lists that a notebook shows as pictures side by side. In all else they are plain lists."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, TypeVar

from cav.markup import counted

Shown = TypeVar("Shown")
MOST_SHOWN = 6
MOST_CHARACTERS = 3 * 10**5
"""After so much HTML, no further picture is added."""
LONGEST_REPR = 2000


class SampleList(list[Shown]):
    """A list of configurations, with the `method` and the `seed` that drew them, and a `warning` if there was one."""

    def __init__(
        self, configurations: Iterable[Shown] = (), method: str = "", seed: int = 0, warning: str = ""
    ) -> None:
        super().__init__(configurations)
        self.method, self.seed, self.warning = method, seed, warning

    @property
    def exact(self) -> bool:
        """Whether they are known to follow the law of the weights. The chain only approaches it."""
        return self.method != "chain" and not self.warning

    def _summary(self) -> str:
        kind = "exact sample" if self.exact else "approximate sample" if self.method == "chain" else "sample"
        text = f"{counted(len(self), kind)} (method {self.method}, seed {self.seed})"
        return f"{text}; {self.warning}" if self.warning else text

    def __repr__(self) -> str:
        is_short = self.method == "transfer" and len(self) * len(repr(self[:1])) <= LONGEST_REPR
        return super().__repr__() if is_short else f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        return _gallery(self._summary(), self, width="20em")


class RMatrixList(list[Shown]):
    """A list of models, which are a basis of the solutions R of the Yang-Baxter equation."""

    def _repr_html_(self) -> str:
        heading = f"A basis of {counted(len(self), 'solution')} R" if self else "There is no solution but R = 0"
        return _gallery(heading, self, width="100%")


def _gallery(heading: str, items: Sequence[Any], width: str) -> str:
    pictures: list[str] = []
    for item in items[:MOST_SHOWN]:
        if sum(map(len, pictures)) <= MOST_CHARACTERS:
            pictures.append(_picture(item, width))
    if len(pictures) < len(items):
        heading += f". The first {len(pictures)} of them:" if len(pictures) > 1 else ". The first of them:"
    style = "display: flex; flex-wrap: wrap; gap: 1em; align-items: flex-start"
    return f'<p>{escape(heading)}</p><div style="{style}">{"".join(pictures)}</div>'


def _picture(item: Any, width: str) -> str:
    if svg := getattr(item, "_repr_svg_", lambda: None)():
        kind, data = "svg+xml", svg.encode()
    elif png := getattr(item, "_repr_png_", lambda: None)():
        kind, data, width = "png", png, "40em"
    else:
        return f"<code>{escape(repr(item)[:LONGEST_REPR])}</code>"
    return f'<img style="max-width: {width}" src="data:image/{kind};base64,{b64encode(data).decode()}"/>'
