"""An interpreter of Python's syntax tree, on plain values and terms. Start at `interpreter`."""
