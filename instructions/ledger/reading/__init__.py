"""Queries of the published record: what is in force, and what happened when."""
