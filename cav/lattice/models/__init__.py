"""Vertex models that users define: `Model`, its grids, the ready models, and the Yang-Baxter equation."""
