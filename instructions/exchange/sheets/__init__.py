"""Reads and writes spreadsheets. Excel's libraries load on first use, to save each worker 15 MB.

`formats` turns files into grids, `tables` finds the tables in a grid, `headings` and `table_kinds`
say what the columns mean, and `rows` makes entries of the rows. `writing` goes the other way.
"""
