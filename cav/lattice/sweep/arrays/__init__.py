"""The sweeps for large lattices. They keep one cut at a time in arrays, and list no graph."""
