"""Product formulas: the exponents of the factors of the terms are fitted to those of a dictionary of atoms."""
