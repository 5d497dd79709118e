"""Thin printers of proved schemes: one module for each format."""
