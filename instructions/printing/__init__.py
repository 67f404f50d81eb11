"""Makes PDFs. Timetables become blocks, which are fitted to the paper and typeset by Typst."""
