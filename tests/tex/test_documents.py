import pytest

from cav.errors import InputError
from cav.tex.documents import read_document
from cav.tex.tokens import to_latex


@pytest.fixture
def draft(tmp_path):
    def write(text, **files):
        for name, contents in {"draft_tex": text, **files}.items():
            (tmp_path / name.replace("_", ".")).write_text(contents, encoding="utf-8")
        return read_document(tmp_path / "draft.tex")

    return write


def formula(document, label="x"):
    return to_latex(token for token in document.display(label).tokens if token.text not in (" ", "&", r"\\"))


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{equation}\label{x} a = b \tag*{$*$} \end{equation}",
        r"\[ a = b \label{x} \]",
        r"$c$$d$ $$ a = b \eqno(1) \label{x} $$",
        r"\begin{multline} a \\[2pt] = b \label{x} \end{multline}",
        r"\begin{alignat}{2} c &= d \\ a &= b \label{x} \\ \end{alignat}",
        r"\begin{eqnarray} \lefteqn{a} \nonumber \\ &=& b \label{x} \\ c &=& d \end{eqnarray}",
        r"\begin{gather} c = d \\ a = b \label{x} \\ e = f \end{gather}",
        r"\def\be{\begin{equation}}\def\ee{\end{equation}}\def\l#1{\label{#1}} \be a=b \l x \ee",
        r"\def\ba#1\ea{\begin{align}#1\end{align}} \ba a&=b \label{x} \\ c&=d \ea",
        r"\newenvironment{eq}{\equation}{\endequation} \begin{eq} a=b \label{x} \end{eq}",
        r"\newtheorem{satz}{Satz} \begin{satz}[Main]\label{x} So \[a=b\] \end{satz} \[c=d\]",
        r"\begin{subequations}\label{x}\begin{align} a&=b \end{align}\end{subequations}",
        r"\def\c{a} {\def\c{b}} \[\c=b \label{x}\] \def\c{d}",
        r"\iffalse \[c \label{x}\] \fi \[a=b \label{x}\] \end{document} \[d \label{x}\]",
        r"\begin{comment}\[c\label{x}\]\end{comment}\begin{verbatim}% \[\label{x}\end{verbatim}\[a=b\label{x}\]",
        r"\excludecomment{old}\begin{old}\[c\label{x}\]\end{old} \url{a%20b} \[a=b\label{x}\]",
        r"\def\loop{\loop}\loop \ifodd\n \fi \[a=b\label{x}\]",
        r"\begin{figure}\input{lost}\end{figure}\include{gone}\input xy \[a=b\label{x}\] \input{table}",
    ],
)
def test_a_display_is_found_however_it_is_written(draft, text):
    document = draft(text)
    assert (document.labels, formula(document)) == (["x"], "a=b")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (r"a &= b \nonumber \\ &\quad + c \label{x} \\ &= d \\ e &= f", r"a=b\quad+c=d"),
        (r"p &= q \\ a &= b + \\ & c \label{x}", "a=b+c"),
        (r"a &= b \label{x} \\ -c &= d", "a=b"),
        (r"a &= b \label{x} \\ & - c = d", "a=b-c=d"),
        (r"a &= b \label{x} \\ & \prod_{i=1}^n c", r"a=b\prod_{i=1}^nc"),
        (r"a &= (b, \label{x} \\ & c) = d", "a=(b,c)=d"),
        (r"a &= \left\{ b \right. \label{x} \\ c &= (d)", r"a=\left\{b\right."),
        (r"\langle a| &= \langle b| \label{x} \\ |c\rangle &= d", r"\langle a|=\langle b|"),
        (r"&a \\ &= b, \label{x} \\ &c \\ &= d", "a=b,"),
        (r"&a = b^* \label{x} \\ &c = d", "a=b^*"),
        (r"a &= b \label{x} \\ &= c \label{y}", "a=b"),
        (r"a &= b \label{y} \\ &= c \label{x}", "a=b=c"),
        (r"a &= b \label{x} \\ &\phantom{=} {}+ c \label{y}", r"a=b\phantom{=}{}+c"),
        (r"a &= b \label{x} \\ \intertext{and so} &= c", "a=b=c"),
        (r"a &= b & c &= d \label{x}", r"a=b\qquad c=d"),
        (r"a &= \begin{cases} 1 \\ 2 \end{cases} \label{x} \\ c &= d", r"a=\begin{cases}12\end{cases}"),
        (r"a &= b \label{x} \\ [n] &= \broken", "a=b"),
    ],
)
def test_a_label_in_align_names_its_row_and_those_that_continue_it(draft, rows, expected):
    assert formula(draft(rf"\def\broken{{\broken}}\begin{{align}}{rows}\end{{align}}")) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\begin{align} a &= b \label{x} \\ & c = d \end{align}", "cannot tell whether"),
        (r"\begin{align} &a = b \label{x} \\ & -c = d \end{align}", "cannot tell whether"),
        (r"\begin{gather} a = b \label{x} \\ c \end{gather}", "cannot tell whether"),
        (r"\begin{align} a &= b & c &= d \label{x} \\ &= e & &= f \end{align}", "which column"),
        (r"\[a\label{x}\] \[b\label{x}\]", "stands twice"),
        (r"\[a\label{x1}\] \[b\label{other}\]", "Near it: x1$"),
        (r"\section{A}\label{x} \[a\]", "neither a display"),
        (r"\begin{theorem}\label{x} \[a\label{y}\] \[b\] \end{theorem}", "2 displays in it. Use one of y"),
        (r"\begin{theorem}\label{x} \begin{align} a&=b \\ c&=d \end{align}\end{theorem}", "a second formula"),
        (r"\ifdefined\short \[a\label{x}\] \fi", "cannot decide"),
        (r"\[a \ifdefined\short + b \fi \label{x}\]", "cannot decide"),
        (r"\input{macros} \[a\label{x}\]", "the file macros is missing"),
        (r"\include{chapter}", "files are missing: chapter"),
        (r"\iffalse \[a\label{x}\]", r"\\fi is missing"),
        (r"\[ \frac{a \label{x}\]", "never ends"),
        (r"\[\label{x}\]", "is empty"),
        (r"\input{draft}", "includes itself"),
        (r"\end{}\def\a{} $", "no display"),
        pytest.param("{" * 300, "groups inside each other", id="deep groups"),
    ],
)
def test_what_is_unclear_is_refused(draft, text, message):
    with pytest.raises(InputError, match=message):
        draft(text).display("x")


def test_included_files_and_local_packages_are_read_in_order(draft):
    document = draft(
        "\\usepackage[a]{amsmath,mine}\\input defs\n\\begin{document}\\include{part}\\end{document}",
        mine_sty=r"\def\my@a{a}\def\A{\my@a}\def\B{c}\def\equation{junk}\endinput\def\A{z}",
        defs_tex=r"\renewcommand\B{b}",
        part_tex="\n\n\\begin{equation}\n\\A = \\B\\label{x}\\end{equation}",
    )
    assert (formula(document), str(document.display("x").origin)) == ("a=b", "part.tex, line 4")
    assert list(document.packages) == ["amsmath", "mine"]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1"])
def test_a_draft_is_read_however_it_was_saved(tmp_path, encoding, newline):
    text = "\\def\\a{a}% Schröder\n\\[\n\\a = b\\label{é}\\]\n".replace("\n", newline)
    (tmp_path / "draft.tex").write_bytes(text.encode(encoding))
    document = read_document(tmp_path / "draft.tex")
    assert (formula(document, "é"), document.display("é").origin.line) == ("a=b", 3)
