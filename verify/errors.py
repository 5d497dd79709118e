"""The error that stands for a user's mistake."""


class InputError(Exception):
    """Bad usage or input. The message is one line that names the cause; the command exits 2."""
