"""Verification tables and lists of errata, in LaTeX and Markdown."""
