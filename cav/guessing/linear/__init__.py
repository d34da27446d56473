"""Formulas that are a short vector in the kernel of a linear system: polynomials, recurrences and algebraic series."""
