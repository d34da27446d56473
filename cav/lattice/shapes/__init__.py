"""The input of a sweep: the labels that edges may hold, and a lattice with its weights and its boundary."""
