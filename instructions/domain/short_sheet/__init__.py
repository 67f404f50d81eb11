"""The short trip sheet: what a crew reads in a minute, in words that page and PDF both lay out."""
