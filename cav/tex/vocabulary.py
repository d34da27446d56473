"""What the expansion of macros has to know about the commands of LaTeX and its usual packages."""

import re


def _commands(names: str) -> frozenset[str]:
    return frozenset(f"\\{name}" for name in names.split())


ARGUMENT_COUNTS = {
    **dict.fromkeys(
        _commands("frac dfrac tfrac cfrac nicefrac sfrac binom dbinom tbinom overset underset stackrel"), 2
    ),
    **dict.fromkeys(_commands("mathrm mathit mathbf mathbb mathcal mathfrak mathsf mathscr boldsymbol bm pmod"), 1),
    **dict.fromkeys(_commands("operatorname text substack hat tilde bar dot ddot check ensuremath"), 1),
    r"\genfrac": 6,
}
r"""These take their arguments before any macro in them is expanded: in \frac\top2, all of \top is the numerator."""

TEXT_COMMANDS = _commands("text textrm textit textbf textsf texttt textup textnormal emph mbox hbox intertext")

STANDARD_COMMANDS = ARGUMENT_COUNTS.keys() - _commands("nicefrac sfrac mathscr bm") | _commands(
    """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho varrho
    sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
    exp log ln lg sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan arg det deg dim gcd hom ker lim max
    min sup inf Pr Re Im sum prod int sqrt over choose ell infty le leq ge geq ne neq in mid vdash cdot times div pm mp
    dots ldots cdots lfloor rfloor lceil rceil langle rangle lvert rvert lVert rVert mod bmod vec overline widetilde
    widehat top bot label ref eqref cite a b c d i j k l o r t u v H L O P S"""
)
r"""LaTeX with amsmath has these already, so \providecommand leaves them as they are."""

PRIMITIVE_CONDITIONALS = _commands(
    """if ifx ifcat ifnum ifdim ifodd ifvmode ifhmode ifmmode ifinner ifvoid ifhbox ifvbox ifeof iftrue iffalse ifcase
    ifdefined ifcsname iffontchar"""
)

TYPESETTING_COMMANDS = TEXT_COMMANDS | _commands(
    """par noindent indent item smallskip medskip bigskip newpage clearpage newline centering maketitle relax quad qquad
    tiny scriptsize footnotesize small normalsize large Large hfill vfill appendix makeatletter makeatother
    documentclass title author chapter section subsection subsubsection paragraph caption footnote label ref eqref cite
    vspace newtheorem"""
)
"""A definition in a group after one of these ends with the group. Another command might carry it out elsewhere."""

COPYING_COMMANDS = _commands("LetLtxMacro NewCommandCopy RenewCommandCopy DeclareCommandCopy")
SYMBOL_DECLARATIONS = _commands("DeclareMathSymbol DeclareMathAccent DeclareMathDelimiter DeclareSymbolFontAlphabet")
OTHER_DEFINING_COMMAND = re.compile(
    r"""\\(?:(?i:(?:re)?new|provide|declare|define)\w*(?i:command|cmd|delimiter|operator|environ)\w*
    |(?:math)?chardef|futurelet|cs[gex]?def|cslet(?:cs)?|letcs|g?undef|[gex]?(?:app|pre)to|x?(?:patch|appto|preto)cmd
    |g@addto@macro|@namedef|protected@[ex]def|pgfmath(?:set|truncate)macro)""",
    re.VERBOSE,
)
"""Commands that define or change the macro which is named next, in a way that cav does not follow."""

DISPLAY_ENVIRONMENTS = frozenset(
    f"{name}{star}"
    for name in "equation displaymath multline dmath align alignat flalign xalignat eqnarray gather".split()  # noqa: SIM905
    for star in ("", "*")
)
STRUCTURAL_COMMANDS = _commands(r"begin end label tag input include document enddocument") | {
    f"\\{edge}{name}" for name in DISPLAY_ENVIRONMENTS for edge in ("", "end")
}
"""A journal's style file redefines these to change how a page looks. What they mean stays the same."""

DISTRIBUTED_FILES = frozenset(
    """xy xypic epsf psfig pictex prepictex postpictex amssym amssym.def cyracc.def glyphtounicode diagrams youngtab
    texdraw pstricks colordvi mssymb""".split()  # noqa: SIM905
)
r"""Files of a TeX distribution that drafts load by \input."""

THEOREM_ENVIRONMENTS = frozenset(
    """theorem lemma proposition corollary conjecture definition remark example claim fact thm lem prop cor conj defn
    subequations""".split()  # noqa: SIM905
)
r"""A label in one of these, or in one that \newtheorem declares, also names the display in it, if there is just one."""

DEPTH_CHANGE_IN_DISPLAY = {"{": 1, "}": -1, r"\begin": 1, r"\end": -1}
RELATIONS = frozenset("=<>≤≥≠≡≈") | _commands(
    """le leq leqslant ge geq geqslant ne neq lt gt equiv sim simeq approx cong propto to mapsto coloneqq eqqcolon
    triangleq ll gg subset subseteq"""
)
OPERATIONS = frozenset("+-/*−×·") | _commands("times cdot pm mp div otimes oplus circ cup cap")
SPACES = {"~", "\\ "} | _commands(", ; : ! > quad qquad enspace thinspace hfill displaystyle textstyle")
LENGTH = re.compile(r"[-+\d., ]*(pt|mm|cm|in|ex|em|bp|mu|\\[a-z]+) *")
r"""As in \\[2pt]."""
