"""The kernel's one way to say no."""


class Rejected(Exception):
    """The evidence does not establish its statement. That alone does not make it false."""
