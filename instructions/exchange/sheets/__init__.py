"""Spreadsheets, in and out.

`files` turns CSV, xlsx, xls and ods into grids of text. `tables` finds the tables in a grid,
`headings` says what each column means, and `rows` makes entries of the rows, with `speeds`,
`mileposts` and `moments` to read the cells that matter most. `writing` goes the other way.

Excel's libraries are imported on first use. They would cost every worker 15 MB.
"""
