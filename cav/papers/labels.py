"""Labels that are used for a paper and that its draft does not have."""

import difflib
from collections.abc import Iterable, Iterator

from cav.claims.results import About
from cav.markup.references import REFERENCE
from cav.papers.index import FILE, Paper
from cav.tex.documents import Document


def unknown_labels(draft: Document, paper: Paper | None, claims: Iterable[About]) -> list[str]:
    """Return a sentence for each label in a paper.toml, and each reference in a claim, that the draft lacks."""
    used = [(FILE, item.label) for item in (paper.items if paper else ()) if item.label]
    used += [(about.id, label) for about in claims for label in _referenced_labels(about)]
    sentences, known = [], draft.all_labels
    for user, label in dict.fromkeys(used):
        if label not in known:
            hint = "".join(f" Did you mean {near}?" for near in difflib.get_close_matches(label, known, n=1))
            sentences.append(f"{user} has the label {label}, which {draft.name} lacks.{hint}")
    return sentences


def _referenced_labels(about: About) -> Iterator[str]:
    texts = [about.where, about.summary, about.amended, about.consequence, *about.remarks, *about.remarks.values()]
    for reference in REFERENCE.finditer(" ".join(texts)):
        if reference["command"].lower() == "cref":
            yield from map(str.strip, reference["labels"].split(","))
        elif not reference["command"].startswith("cite"):
            yield reference["labels"]
