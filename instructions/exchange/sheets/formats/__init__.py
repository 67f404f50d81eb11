"""Readers and writers of each spreadsheet file format."""
