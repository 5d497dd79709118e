"""Untrusted searches for cheap sequences. Whatever they find is proved before it is used."""
