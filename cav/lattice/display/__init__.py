"""Models, configurations and marginals as text and as sketches."""
