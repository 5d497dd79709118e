"""Knuth-Morris-Pratt matching."""
