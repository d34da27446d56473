"""The arctic curve at t = 0, derived by the tangent method."""
