"""Bulletin files, spreadsheets and documents, in and out."""
