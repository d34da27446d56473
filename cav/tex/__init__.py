"""Reading LaTeX: tokens, the expansion of macros, and the displayed formulas of a draft."""
