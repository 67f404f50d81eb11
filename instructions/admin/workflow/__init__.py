"""Pages that take a bulletin from draft through review to publication, and void it."""
