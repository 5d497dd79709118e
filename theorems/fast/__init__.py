"""The floating-point path: its error bound, its products, their check, and when it is chosen."""
