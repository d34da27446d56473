"""The paper that a folder of claims is about."""
