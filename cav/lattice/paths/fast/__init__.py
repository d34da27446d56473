"""Tuned kernels for the colored path model. Property tests hold each to the generic sweep."""
