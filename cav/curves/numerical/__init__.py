"""The arctic curve for 0 < t < 1, estimated from the weights for small n, which are computed in floating point."""
