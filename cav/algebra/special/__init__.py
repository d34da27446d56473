"""Special polynomials and the combinatorics behind them. None of them uses a vertex model."""
