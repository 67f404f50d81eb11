"""Reads and writes bulletin files, spreadsheets and documents."""
