"""The commands that the reader knows, and the one spelling that it keeps for each symbol."""

import unicodedata


def _commands(names: str) -> frozenset[str]:
    return frozenset(f"\\{name}" for name in names.split())


GREEK_SMALL = _commands(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda mu nu xi pi varpi "
    "rho varrho sigma varsigma tau upsilon phi varphi chi psi omega"
)
LETTER_COMMANDS = GREEK_SMALL | _commands(
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega varGamma varDelta varTheta varLambda varXi varPi "
    "varSigma varUpsilon varPhi varPsi varOmega ell hbar imath jmath wp aleph"
)
FONTS = _commands("mathbf mathsf mathcal mathfrak mathbb mathscr mathit mathtt boldsymbol")
DECORATIONS = FONTS | _commands("tilde hat bar check vec dot ddot breve acute grave mathring underline")
"""With its argument, each of these is a name."""
FONT_SWITCHES = {r"\bf": r"\mathbf", r"\cal": r"\mathcal", r"\sf": r"\mathsf", r"\it": r"\mathit", r"\tt": r"\mathtt"}
UPRIGHT = _commands("mathrm operatorname mathup")
TEXT = _commands("text textrm textup textnormal mbox hbox textit textsf textsc emph")
OPERATOR_WORDS = _commands(
    "det dim deg min max gcd exp log ln sin cos tan cot sinh cosh tanh coth arcsin arccos arctan"
)
"""Each is the same as its name in upright letters."""
ARGUMENT_COUNTS = {r"\frac": 2, r"\binom": 2, r"\pmod": 1, r"\underbrace": 1, r"\overbrace": 1} | dict.fromkeys(
    DECORATIONS, 1
)
STACKING = _commands("underset overset stackrel")
INFIXES = _commands("over choose atop brack brace")

SMALL_SPACES = _commands(", : ; > thinspace medspace thickspace enspace enskip space") | {"\\ ", "~"}
IGNORED = _commands(
    "! negthinspace negmedspace negthickspace displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits "
    "nonumber notag hfill hfil allowbreak nobreak displaybreak relax strut mathstrut qedhere small footnotesize "
    "scriptsize tiny normalsize large Large protect noindent / xspace"
) | {" "}
IGNORED_WITH_ARGUMENT = _commands("label tag phantom vphantom hphantom vspace color")
TRANSPARENT = _commands(
    "mathop mathrel mathbin mathord mathopen mathclose mathinner smash boxed mathclap mathllap mathrlap ensuremath "
    "lefteqn shoveleft shoveright"
)
"""Each prints its argument as it is."""
SIZES = {f"\\{size}{side}": side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")} | {
    r"\left": "l",
    r"\right": "r",
    r"\middle": "m",
}
"""With the side on which each puts its delimiter."""
BARS = {"|": "", r"\vert": "", r"\lvert": "l", r"\rvert": "r"}
CLOSERS = {
    "(": (")", "]"),
    "[": ("]", ")"),
    r"\{": (r"\}",),
    r"\lfloor": (r"\rfloor",),
    r"\lceil": (r"\rceil",),
    r"\langle": (r"\rangle",),
}

LINE_ENVIRONMENTS = frozenset(
    {"split", "aligned", "alignedat", "gathered", "multlined", "displaymath", "math"}
    | {"equation", "align", "alignat", "flalign", "multline", "gather", "eqnarray"}
)
"""These only break a formula into lines."""
MATRIX_BRACKETS = {"pmatrix": "()", "psmallmatrix": "()", "bmatrix": "[]", "bsmallmatrix": "[]", "vmatrix": "||"}
TABLE_ENVIRONMENTS = {"cases": "cases", "dcases": "cases"} | dict.fromkeys(
    ["matrix", "smallmatrix", "array", "subarray", *MATRIX_BRACKETS], "matrix"
)

ORDERS = frozenset({"<", ">", r"\le", r"\ge"})
RELATIONS = ORDERS | {"="} | _commands("ne in notin vdash subset subseteq equiv nequiv mid nmid")
IMPLICATIONS = _commands("Rightarrow Longrightarrow Leftrightarrow Longleftrightarrow iff implies")
UNJUDGED = _commands("sim simeq approx propto to mapsto rightarrow longrightarrow cong ll gg asymp")
"""Relations that cav cannot decide."""
MULTIPLIERS = frozenset({r"\cdot", r"\times", "*"})
BINARY = MULTIPLIERS | {"+", "-", "/", r"\pm", r"\mp"}
LEAD_WORDS = frozenset({"for", "if", "when", "whenever", "where", "with", "and", "provided"})
"""Each begins a part of a display."""

_SAME = {
    r"\le": r"\leq \leqslant \leqq ≤ ⩽",
    r"\ge": r"\geq \geqslant \geqq ≥ ⩾",
    r"\ne": r"\neq ≠",
    "<": r"\lt",
    ">": r"\gt",
    "=": r"\coloneqq \coloneq \eqqcolon \triangleq ≔",
    "-": "− –",
    "/": r"\div ÷ \slash",
    ":": r"\colon",
    "'": "′ ’",
    "*": r"\ast",
    "[": r"\lbrack",
    "]": r"\rbrack",
    r"\{": r"\lbrace",
    r"\}": r"\rbrace",
    "\\\\": r"\cr \newline",
    r"\dots": r"\ldots \cdots \dotsc \dotsb \dotsm \dotso \hdots … ⋯",
    r"\cdot": "· ⋅",
    r"\times": "×",
    r"\in": "∈",
    r"\infty": "∞",
    r"\sum": "∑",
    r"\prod": "∏",
    r"\|": r"\Vert \lVert \rVert ‖",
    r"\eqno": r"\leqno",
    r"\setminus": r"\backslash \smallsetminus",
    r"\emptyset": r"\varnothing",
    r"\frac": r"\dfrac \tfrac \cfrac \nicefrac \sfrac",
    r"\binom": r"\dbinom \tbinom",
    r"\tilde": r"\widetilde",
    r"\hat": r"\widehat",
    r"\bar": r"\overline",
    r"\boldsymbol": r"\bm \pmb",
    r"\mathbb": r"\mathbbm \mathds \Bbb",
    r"\mathbf": r"\textbf",
    r"\mathfrak": r"\frak",
    r"\operatorname": r"\operatornamewithlimits",
}


def _greek_character(command: str) -> str:
    case = "SMALL" if command[1].islower() else "CAPITAL"
    return unicodedata.lookup(f"GREEK {case} LETTER {command[1:].upper().replace('LAMBDA', 'LAMDA')}")


_WITHOUT_CHARACTER = _commands("ell hbar imath jmath wp aleph")
STANDARD = {other: kept for kept, others in _SAME.items() for other in others.split()} | {
    _greek_character(command): command for command in LETTER_COMMANDS - _WITHOUT_CHARACTER if command[1:4] != "var"
}
"""The spelling that is kept for each of the others."""
