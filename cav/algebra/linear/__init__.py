"""Linear algebra over exact rings and fields."""
