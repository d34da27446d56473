"""Results as a notebook shows them, in Markdown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cav import markup
from cav.markup.typesetting import typeset

MOST_READINGS = 10


@dataclass(frozen=True, kw_only=True)
class Card:
    """The texts that are shown of one result."""

    id: str
    where: str
    summary: str
    statement: str
    extent: str
    evidence: str
    verdict: str
    details: list[tuple[str, str]]
    """Labelled lines: the witness or the reason, and then the notes."""
    sides_are_formulas: bool
    as_printed: Sequence[Mapping[str, object]]
    """The formulas that were evaluated from their LaTeX, as in a `Result`."""


def of_claim(card: Card) -> str:
    """Return a table with a row for each thing that is known of one claim."""
    rows = [("verdict", card.verdict), ("evidence", card.evidence or "none"), ("cases", card.extent), *card.details]
    lines = [f"| claim | {markup.markdown(card.id)} |", "|---|---|"]
    if card.statement:
        lines.append(f"| statement | {markup.markdown_formula(card.statement)} |")
    lines += [f"| {label} | {_detail(card, label, text)} |" for label, text in rows]
    lines += [f"| checked as printed | {reading} |" for reading in _readings(card)]
    return "\n".join(lines)


def of_run(cards: Sequence[Card], remarks: Sequence[str]) -> str:
    """Return a table with a row for each claim, then the details of each, and then the remarks."""
    lines = ["| claim | place | statement | cases | evidence | verdict |", "|---|---|---|---|---|---|"]
    lines += map(_row, cards)
    for card in cards:
        if card.details or card.as_printed:
            lines += ["", f"**{markup.markdown(card.id)}**: {card.verdict}", ""]
            lines += [f"- {label}: {_detail(card, label, text)}" for label, text in card.details]
            lines += [f"- checked as printed: {reading}" for reading in _readings(card)]
    lines += [f"\n{markup.markdown(remark)}" for remark in remarks]
    return "\n".join(lines)


def _row(card: Card) -> str:
    place, statement = (markup.in_markdown(markup.prose(text)) for text in (card.where, card.summary))
    if card.statement:
        statement += " " + markup.markdown_formula(card.statement)
    cells = [markup.markdown(card.id), place, statement, markup.markdown(card.extent), card.evidence, card.verdict]
    return f"| {' | '.join(cells)} |"


def _readings(card: Card) -> list[str]:
    """Return each formula with its place, and how it was read."""
    lines = []
    for formula in card.as_printed[:MOST_READINGS]:
        remarks = [formula["label"], formula["place"], "the misprint" if formula["is_misprint"] else ""]
        place = ", ".join(str(remark) for remark in remarks if remark)
        shown = markup.markdown_formula(str(formula["latex"])) + (f" ({markup.markdown(place)})" if place else "")
        lines.append(f"{shown}, read as {markup.markdown(str(formula['reading']))}")
    others = len(card.as_printed) - MOST_READINGS
    return [*lines, markup.counted(others, "further formula")] if others > 0 else lines


def _detail(card: Card, label: str, text: str) -> str:
    if label in ("left", "right") and card.sides_are_formulas:
        return markup.in_markdown(typeset(text))
    return markup.markdown(text)
