"""The compiled sweep for any weights. It has no keys: conserved charges arrange the states in matrices."""
