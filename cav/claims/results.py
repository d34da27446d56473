"""The plain records that feed the terminal, JSON, LaTeX, Markdown and pytest."""

from dataclasses import dataclass, field
from typing import Any, Literal

from cav import markup
from cav.claims import notebook
from cav.claims.plain_cases import Case, case_text
from cav.claims.relations.findings import WARNING, Evidence

Verdict = Literal["holds", "erratum", "refuted", "undecided", "timeout", "error"]
Severity = Literal["result", "step", "slip", ""]
FEW_CLAIMS = 5
"""The report on a run of up to this many claims shows every detail."""
SEVERITIES = {
    "result": "a stated result is affected",
    "step": "a step of a derivation is affected, and its conclusion is not",
    "slip": "the text around it shows what was meant",
}


@dataclass(frozen=True, kw_only=True)
class About:
    """What a claim says about itself."""

    id: str
    summary: str = ""
    where: str = ""
    """Places in the paper, separated by semicolons."""
    statement: str = ""
    """LaTeX. In an erratum, the corrected form."""
    printed: str = ""
    """LaTeX: the form that an erratum corrects."""
    amended: str = ""
    """What has to be changed in the paper, or how it has to be read, for the claim to hold."""
    severity: Severity = ""
    """How grave an erratum is."""
    consequence: str = ""
    """Whether anything later depends on an erratum."""
    ranges: str = ""
    """The cases that the claim declares, in short."""
    aliases: list[str] = field(default_factory=list)
    uses: list[str] = field(default_factory=list)
    remarks: dict[str, str] = field(default_factory=dict)
    """Text by place. A remark is never a refutation."""
    section: str = ""
    source: str = ""
    """The claim's file, as the command line named it."""


@dataclass(frozen=True, kw_only=True)
class Result(About):
    """The verdict on a claim. It is true in an `if` or an `assert` when the claim passed."""

    verdict: Verdict
    evidence: Evidence | None = None
    cases: int = 0
    scope: str = ""
    """The cases that were checked, in short."""
    ends: dict[str, list[str]] = field(default_factory=dict)
    """The first and the last value of each parameter, or all if they are few, as text."""
    through_degree: dict[str, list[int]] = field(default_factory=dict)
    """For each series variable, the lowest and the highest degree through which series were compared."""
    instance: dict[str, Any] | None = None
    """A small case that held, with the values of its sides. It has the form of a witness."""
    as_printed: list[dict[str, Any]] = field(default_factory=list)
    """The formulas that were evaluated from their LaTeX: `latex`, `reading`, `label`, `place` and `is_misprint`."""
    held: Case | None = None
    """The last case up to which all held."""
    path: str = ""
    """The claim's file, from the folder of the results file. With the id, it tells the claims of that file apart."""
    witness: dict[str, Any] | None = None
    message: str = ""
    """Why there is no decision."""
    notes: list[str] = field(default_factory=list)
    """The terms of the evidence (digits, level, seed, error bound), and warnings."""

    def __bool__(self) -> bool:
        return self.verdict in ("holds", "erratum")

    def __repr__(self) -> str:
        evidence = f" ({self.evidence}; {self.extent})" if self.evidence else ""
        lines = [*(f"{label}: {text}" for label, text in self.details()), *self.warnings]
        return "\n".join([f"{self.id}: {self.shown_verdict}{evidence}", *(f"  {line}" for line in lines)])

    @property
    def shown_verdict(self) -> str:
        """The verdict as reports give it, so that none says that the paper holds where it had to be amended."""
        return "holds as amended" if self.verdict == "holds" and self.amended else self.verdict

    @property
    def warnings(self) -> list[str]:
        """The notes which say that the claim may not check what its author meant."""
        return [note for note in self.notes if note.startswith(WARNING)]

    @property
    def misprint(self) -> str:
        """The printed form, if this run refuted it. Anyone can write printed=, so that alone shows nothing."""
        return self.printed if self.verdict == "erratum" else ""

    @property
    def extent(self) -> str:
        """The scope, or what stands for it in a claim without cases, and how far series were compared."""
        if self.through_degree:
            return with_degrees(self.scope, self.through_degree)
        if self.scope or not self.cases:
            return self.scope or ("no case decided" if self.verdict == "undecided" else "no case")
        return {"proved": "all sizes", "symbolic": "all values"}.get(self.evidence or "", "as stated")

    def details(self) -> list[tuple[str, str]]:
        """Return the witness, or the reason for no decision, as labelled lines."""
        witness = self.witness or {}
        lines = [("case", case_text(witness.get("case", {})))]
        lines.append(("part", markup.in_plain(markup.prose(witness.get("part", "")))))
        lines += [(key, witness.get(key, "")) for key in ("point", "left", "right", "difference")]
        lines.append(("amendment", markup.in_plain(markup.prose(self.amended))))
        lines.append(("reason", self.message))
        if not self and self.held:
            lines.append(("held up to", case_text(self.held)))
        lines.append(("replay", witness.get("replay", "")))
        return [(label, text) for label, text in lines if text]

    def _card(self, notes: list[str]) -> notebook.Card:
        return notebook.Card(
            id=self.id,
            where=self.where,
            summary=self.summary,
            statement=self.statement,
            extent=self.extent,
            evidence=self.evidence or "",
            verdict=self.shown_verdict,
            details=self.details() + [("note", note) for note in notes],
            sides_are_formulas="text" not in (self.witness or {}),
            as_printed=self.as_printed,
        )

    def _repr_markdown_(self) -> str:
        return notebook.of_claim(self._card(self.notes))


@dataclass(frozen=True, kw_only=True)
class Run:
    """The results of one run, in the order of the claims."""

    claims: list[Result]
    partial: bool = False
    pending: list[str] = field(default_factory=list)
    """The claims that had not finished when a partial run ended."""
    options: dict[str, Any] = field(default_factory=dict)
    versions: dict[str, str] = field(default_factory=dict)
    paper: str = ""
    """The paper and its version, if the claims have one."""
    notation: str = ""
    """The symbols that the statements about that paper share."""
    held_so_far: dict[str, str] = field(default_factory=dict)
    """For each of the pending claims that had begun, the cases that had held."""
    resumed: list[str] = field(default_factory=list)
    """What was reused from a saved run, and why the rest of it was not."""
    engine: str = ""
    """A digest of cav's own code, if the run can be resumed."""
    checkpoints: list[dict[str, Any]] = field(default_factory=list)
    """For each claim, the outcomes of its finished cases, and digests of the code and the data behind them."""

    def status(self, *, strict: bool = False) -> int:
        """Return the exit status: 0 if all passed, 1 if a claim is refuted, and otherwise 3.

        With `strict`, an erratum counts as refuted.
        """
        verdicts = {result.verdict for result in self.claims}
        if "refuted" in verdicts or (strict and "erratum" in verdicts):
            return 1
        return 0 if self else 3

    def __bool__(self) -> bool:
        return bool(self.claims) and all(self.claims) and not self.partial

    def __repr__(self) -> str:
        return "\n".join([*map(repr, self.claims), *self.resumed])

    def _repr_markdown_(self) -> str:
        are_few = len(self.claims) <= FEW_CLAIMS
        cards = [result._card(result.notes if are_few else result.warnings) for result in self.claims]
        return notebook.of_run(cards, self.resumed)


def with_degrees(scope: str, through_degree: dict[str, list[int]]) -> str:
    """Add to some cases how far series were compared in them.

    >>> with_degrees("n=1..3", {"e": [4, 5]})
    'n=1..3; through degree 4 in e, in part through 5'
    """
    degrees = [
        f"through degree {low} in {name}" + (f", in part through {high}" if high > low else "")
        for name, (low, high) in through_degree.items()
    ]
    return "; ".join(filter(None, [scope, *degrees]))


def not_run(used: list[str]) -> list[str]:
    """Return the note, if one is due, on claims that were named under uses= and not run."""
    return [f"it uses {', '.join(used)}, which {'was' if len(used) == 1 else 'were'} not run"] if used else []
