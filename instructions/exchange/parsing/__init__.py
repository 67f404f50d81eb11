"""Reads a spreadsheet or a document into import items, without touching the database."""
