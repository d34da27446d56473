"""Claims, the relations that they return, and running them. This layer knows nothing of lattices.

Nothing is imported here, because pytest loads the plugin in this package in every project.
"""
