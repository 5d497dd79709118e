"""Toom, Winograd and NTT schemes: derived here, proved by the kernel, and only then printed."""
