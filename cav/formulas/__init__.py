"""Formulas that are evaluated from their LaTeX, so that what is checked is what is printed.

Tokens become boxes (`layout`), which say what stands on the page. With what a call binds (`bindings`), boxes become a
syntax tree (`parsing`), which says what it means. The tree gives a value (`evaluation`) and a plain text (`reading`).
"""
