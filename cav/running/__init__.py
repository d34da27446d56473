"""Running many claims, in worker processes or on a cluster.

Nothing is imported here, because pytest loads the plugin in this package in every project.
"""
