"""Pages of the published record: the register, one bulletin, and what changed."""
