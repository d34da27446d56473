"""The transfer sweep for any weights, in any ring."""
