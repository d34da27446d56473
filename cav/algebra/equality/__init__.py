"""Equality by value, and the text that describes a value in a witness."""
