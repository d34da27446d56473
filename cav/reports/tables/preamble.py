"""What a LaTeX table needs around it: the packages for its commands, and a whole document if that is asked for."""

import re

from cav.markup import latex
from cav.markup.references import REFERENCE, as_text
from cav.tex.definitions import Primitive
from cav.tex.documents import Document
from cav.tex.vocabulary import STANDARD_COMMANDS

PACKAGES = ("amsmath", "amssymb", "array", "booktabs", "longtable")
_COMMANDS_OF_PACKAGE = {
    "graphicx": "resizebox|scalebox|rotatebox|reflectbox|includegraphics",
    "mathtools": r"coloneqq|eqqcolon|math[clr]lap|prescript|smashoperator|splitd?frac|xmapsto"
    r"|begin\{(?:d?rcases|dcases|multlined|[pbv]smallmatrix|[pbv]?matrix\*)",
    "mathrsfs": "mathscr",
    "euscript": "EuScript",
    "bm": "bm",
    "bbm": "mathbbm",
    "dsfont": "mathds",
    "stmaryrd": "llbracket|rrbracket",
    "nicefrac": "nicefrac",
    "xfrac": "sfrac",
    "cancel": "[bx]?cancel",
    "xcolor": "color|textcolor",
    "ytableau": r"ydiagram|ytableaushort|begin\{ytableau",
    "youngtab": "yng|young",
}
_NOTATION_PACKAGES = frozenset(
    """accents amscd amsxtra bbold braket commath esint eucal extarrows mathdots physics shuffle slashed tensor tikz
    tikz-cd upgreek wasysym""".split()  # noqa: SIM905
)
"""A whole document loads those of these that the paper loads. Others set the paper's fonts and layout."""
_SUBSTITUTES = {"bbm": r"\providecommand{\mathbbm}{\mathbf}", "dsfont": r"\providecommand{\mathds}{\mathbf}"}


def needed_packages(body: str) -> list[str]:
    """Return the packages that every table needs, and then those for the commands in this one."""
    found = (
        name for name, commands in _COMMANDS_OF_PACKAGE.items() if re.search(rf"\\(?:{commands})(?![a-zA-Z])", body)
    )
    return [*PACKAGES, *found]


def fragment(body: str, paper: Document | None) -> str:
    r"""Return a file for \input, whose first line names the packages that it needs."""
    first_line = f"% Written by cav. Needs \\usepackage{{{','.join(needed_packages(body))}}}"
    names = _names_in_paper(paper) if paper else {}
    return first_line + "\n" + re.sub(r"\\(?:[a-zA-Z@]+|.)", lambda command: names.get(command[0], command[0]), body)


def _names_in_paper(paper: Document) -> dict[str, str]:
    r"""Return the names under which a paper keeps the standard commands that it redefines.

    The formulas have their macros written out. A paper that exchanges \phi and \varphi must not do so a second time.
    """
    meanings = paper.macros.meanings
    redefined = (STANDARD_COMMANDS & meanings.keys()) - {r"\label", r"\ref", r"\eqref", r"\cite"}
    return {
        meaning.text: name
        for name, meaning in meanings.items()
        if isinstance(meaning, Primitive) and meaning.text in redefined and "@" not in name
    }


def whole_document(body: str, paper: Document | None) -> str:
    """Return a document of its own. It has none of the paper's numbers, so a reference shows its label."""
    loaded = dict(paper.packages) if paper else {}
    packages = {name: options for name, options in loaded.items() if name in _NOTATION_PACKAGES}
    packages |= {name: loaded.get(name, "") for name in needed_packages(body)[len(PACKAGES) :]}
    lines = ["% Written by cav.", r"\documentclass{article}", r"\usepackage[margin=25mm]{geometry}"]
    lines.append(rf"\usepackage{{{','.join(PACKAGES)}}}")
    for name, options in packages.items():
        command = rf"\usepackage{f'[{options}]' if options else ''}{{{name}}}"
        lines.append(rf"\IfFileExists{{{name}.sty}}{{{command}}}{{{_SUBSTITUTES.get(name, '')}}}")
    lines += [text for name, text in (paper.alphabets if paper else {}).items() if name in body]
    body = REFERENCE.sub(lambda found: rf"\textup{{{_label_text(found)}}}", body)
    return "\n".join([*lines, r"\begin{document}", rf"{body}\end{{document}}", ""])


def _label_text(reference: re.Match[str]) -> str:
    """The note of a citation is LaTeX already."""
    text = latex(as_text(rf"\{reference['command']}{{{reference['labels']}}}"))
    return f"{text.removesuffix('{]}')}, {reference['note']}]" if reference["note"] else text
