"""Drafting, reviewing, publishing and voiding. Nothing else writes entries."""
