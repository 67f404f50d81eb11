"""Rulebooks in force, with their rules, amendments, references and signals."""
