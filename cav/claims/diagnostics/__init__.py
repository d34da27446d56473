"""Inspection of the user's code, to catch a claim that does not check what its author meant."""
