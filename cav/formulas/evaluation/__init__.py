"""From a syntax tree to its value, in any ring."""
