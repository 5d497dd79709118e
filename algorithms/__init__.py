"""Fast multiplication and pattern matching, as plain code."""
