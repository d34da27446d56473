"""Formulas from a draft, in claims."""

import pickle
import runpy

import pytest

from cav import Draft, Erratum, Formula, InputError, Rejected, claim

DRAFT = r"""\documentclass{amsart}
\newcommand{\ASM}{\mathsf{A}}
\begin{document}
\begin{equation}\label{eq:asm}
  \ASM_n = \prod_{k=0}^{n-1} \frac{(3k+1)!}{(n+k)!}, \qquad n \ge 1.
\end{equation}
\begin{align}
  \sum_{k=1}^n k &= \frac{n(n+1)}{2} \label{eq:chain} \\
    &= \binom{n}{2} \nonumber \\
  \sum_{k \ge 0} \binom nk &= 2^n \label{eq:row}
\end{align}
\begin{equation}\label{eq:limit}
  a_n \sim n
\end{equation}
\end{document}
"""
ASM = {r"\ASM": [1, 2, 7, 42]}


@pytest.fixture
def draft(tmp_path):
    (tmp_path / "draft.tex").write_text(DRAFT)
    return Draft(tmp_path / "draft.tex")


def run(function, values=range(1, 5)):
    return claim(id="printed", n=values)(function)()


def test_a_claim_takes_its_statement_from_the_draft(draft):
    result = run(lambda n: draft["eq:asm"](ASM, n=n))
    (printed,) = result.as_printed
    assert (result.verdict, printed["label"], printed["place"]) == ("holds", "eq:asm", "draft.tex:5")
    assert printed["latex"].startswith(r"\mathsf{A}_n = \prod") and printed["latex"] in result.statement
    assert printed["reading"] == r"`\mathsf{A}`[n] = prod((3*k + 1)!/(n + k)! for k in 0..(n - 1)); n >= 1"


def test_a_witness_names_the_equality_and_its_line(draft):
    result = run(lambda n: draft["eq:chain"](n=n))
    assert result.verdict == "refuted" and result.as_printed[0]["label"] == "eq:chain"
    assert result.witness["part"] == "eq:chain, equality 2 of 2, draft.tex:9"


def test_a_case_outside_the_side_condition_gets_no_verdict(draft):
    assert run(lambda n: draft["eq:asm"](ASM, n=n), [0]).verdict == "error"


def test_the_result_says_what_is_not_printed(draft):
    result = run(lambda n: draft["eq:row"](n=n, ranges={"k": range(n + 1)}))
    assert result.verdict == "holds" and "the range of k was given by the call, and is not printed" in result.notes


def test_inside_other_relations(draft):
    corrected = Formula(r"\sum_{k=1}^n k = \binom{n+1}{2}")
    result = run(lambda n: Erratum(printed=draft["eq:chain"](n=n), corrected=corrected(n=n)))
    assert result.verdict == "erratum" and [each["is_misprint"] for each in result.as_printed] == [True, False]
    assert run(lambda n: Rejected(draft["eq:chain"](n=n))).verdict == "holds"
    assert run(lambda n: Rejected(corrected(n=n))).verdict == "refuted"


def test_a_relation_that_is_not_returned_is_reported_at_the_users_line(draft):
    def forgetful(n):
        draft["eq:chain"](n=n)
        return draft["eq:asm"](ASM, n=n)

    line = forgetful.__code__.co_firstlineno + 1
    assert any(f"test_drafts.py:{line} was made but not returned" in note for note in run(forgetful).notes)


def test_errors_name_the_file_and_the_line(draft):
    with pytest.raises(InputError, match=r"draft.tex, line 13: a_n >>>\\sim"):
        draft["eq:limit"]
    with pytest.raises(InputError, match=r"draft.tex, line 5: >>>\\ASM_n"):
        draft["eq:asm"](n=1)
    with pytest.raises(InputError, match="eq:asm"):
        draft["eq:ams"]


def test_a_draft_is_looked_for_beside_the_caller_first(tmp_path, monkeypatch):
    (folder := tmp_path / "claims").mkdir()
    (folder / "mine.py").write_text("from cav import Draft\nlabels = Draft('draft.tex').labels")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=r"no file draft\.tex beside mine\.py or in the working folder"):
        runpy.run_path(str(folder / "mine.py"))
    for place, label in [(tmp_path, "working"), (folder, "beside")]:
        (place / "draft.tex").write_text(rf"\begin{{equation}}\label{{{label}}} 1 \end{{equation}}")
        assert runpy.run_path(str(folder / "mine.py"))["labels"] == [label]


def test_using_a_draft_does_not_change_its_pickle(draft):
    before = pickle.dumps(draft)
    assert draft["eq:asm"](ASM, n=2).sides == (2, 2) and list(draft) == ["eq:asm", "eq:chain", "eq:row", "eq:limit"]
    assert pickle.dumps(draft) == before and pickle.loads(before)["eq:row"].latex == draft["eq:row"].latex


def test_the_share_of_the_papers_displays_that_is_read(root):
    lines = (root / "tests/data/paper-displays.txt").read_text("utf-8").splitlines()
    macros, *displays = [line for line in lines if not line.startswith("%")]
    read = 0
    for display in displays:
        try:
            read += bool(Formula(display, macros).reading())
        except InputError as error:
            assert ">>>" in str(error)
    assert f"{read} of the {len(displays)} displays" in (root / "docs/formulas.md").read_text("utf-8")
