"""PDF. Timetables become blocks, which are fitted to the paper and set by Typst."""
