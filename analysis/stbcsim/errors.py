"""The package's one exception."""


class InputError(ValueError):
    """A file or a request is wrong. The message names the cause and is fit to show as it is."""
