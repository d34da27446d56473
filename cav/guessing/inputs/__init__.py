"""Where terms come from, other than a list: text, a function, or the two sides of a claim."""
