"""Long seeded searches for a violated invariant, on local cores or a Dask cluster."""
