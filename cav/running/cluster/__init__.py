"""Running claims on a Dask cluster."""
