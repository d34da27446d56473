"""Guessing a formula from a few terms. The searches propose, and `judge` alone decides what is supported."""
