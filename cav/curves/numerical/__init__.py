"""The arctic curve for 0 < t < 1, estimated from exact weights for small n."""
