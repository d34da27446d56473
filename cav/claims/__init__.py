"""Claims: their cases, running one case, and the result that the outcomes add up to."""
