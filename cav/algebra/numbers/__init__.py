"""Numbers as they are typed, approximated or extrapolated."""
