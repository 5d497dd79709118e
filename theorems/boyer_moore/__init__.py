"""Boyer-Moore matching."""
