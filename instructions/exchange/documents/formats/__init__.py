"""Readers that turn a text, Word or PDF file into lines."""
