"""Pictures of curves, samples and configurations."""
