"""Keeps the names of earlier releases working. Nothing else in Highball uses them.

`names` lists old and new, and `finder` applies that list to imports. The other modules hold thin
wrappers for names whose machinery is gone.
"""
