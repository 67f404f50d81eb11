"""Entries put into words, and the Markdown and rule numbers in their text."""
