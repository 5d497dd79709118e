"""The vectorised path for large products: floating-point transforms, made exact by an error bound.

Importing this package loads nothing; its modules that need NumPy are imported on first use.
"""
