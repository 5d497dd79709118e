"""The hunt for an input on which a function differs from a reference."""
