"""Searching in cubes: on a Dask cluster, or here with a checkpoint."""
