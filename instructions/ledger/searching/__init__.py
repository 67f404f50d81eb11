"""Search over what is in force, from a query to its hits."""
