"""Results, polynomials, curves and samples, written for a terminal, LaTeX, Markdown or a picture."""
