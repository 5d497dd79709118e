"""The engine of mulproof."""
