"""The pages that crews read."""
