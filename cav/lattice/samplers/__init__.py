"""Random configurations of any model. `methods` chooses among the samplers."""
