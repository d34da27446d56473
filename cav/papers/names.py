"""The names of a paper's numbered parts, and the places that a claim names."""

import re
from typing import NamedTuple

from cav.claims.results import About
from cav.markup.references import REFERENCE

_SHORT = {"theorem": "thm", "proposition": "prop", "lem": "lemma", "remark": "rem", "rmk": "rem", "example": "ex"}
_SHORT |= {"figure": "fig", "section": "sec", "equation": "eq", "corollary": "cor", "conjecture": "conj"}
_OUTSIDE_BRACKETS = r"(?![^\[\]{}]*[\]}])"


class PaperPlace(NamedTuple):
    """One of the places under a claim's where=."""

    name: str
    """As it was typed, up to the first comma."""
    is_in_proof: bool

    @property
    def label(self) -> str:
        r"""The label, if the place is given by one, as in Theorem~\ref{thm:main}."""
        reference = REFERENCE.search(self.name)
        return reference["labels"].strip() if reference and not reference["command"].startswith("cite") else ""


def slug(name: str) -> str:
    """Return the form in which names are matched.

    >>> slug("Theorem~2.7"), slug("thm2.7"), slug("(3.1)"), slug("sliding_map")
    ('thm-2.7', 'thm-2.7', 'eq-3.1', 'sliding-map')
    >>> slug("Theorem A"), slug("(3.1a)"), slug("Equation (3.1a)"), slug("Lemma B.2"), slug("q_shear")
    ('thm-a', 'eq-3.1a', 'eq-3.1a', 'lemma-b.2', 'q-shear')
    """
    name = re.sub(r"[\s_~-]+", "-", name.strip().lower())
    if match := re.fullmatch(r"([a-z]*)\.?-?\(?(\d+(?:\.\d+)*[a-z]?|(?<=[-(])[a-z](?:\.?\d+)?)\)?(-proof)?", name):
        kind = _SHORT.get(match[1], match[1]) or ("eq" if "(" in name else "")
        return f"{kind}-{match[2]}{match[3] or ''}"
    return name


def named_places(about: About) -> list[PaperPlace]:
    """Semicolons separate the places. What follows a comma says where in the place."""
    texts = filter(str.strip, re.split(f";{_OUTSIDE_BRACKETS}", about.where))
    parts = ([part.strip() for part in re.split(f",{_OUTSIDE_BRACKETS}", text)] for text in texts)
    return [PaperPlace(name, "proof" in rest) for name, *rest in parts]


def places(about: About) -> set[str]:
    """Return the places that a claim is about. The steps of a proof go by a name of their own, as thm-2.7-proof."""
    return {slug(place.label or place.name) + "-proof" * place.is_in_proof for place in named_places(about)}
