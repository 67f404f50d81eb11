"""Readers that turn the rows of a document's tables and lists into typed entries."""
