"""The colored path model of Di Francesco and Keating. Nothing here serves another model."""
