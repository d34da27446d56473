"""Exact arithmetic on flint's own types: kinds of value, rings joined by name, quotients, and conversion to SymPy."""
