"""Pages that show what a scope says, and put changes to it into a draft."""
