"""The package's exceptions."""


class InputError(ValueError):
    """A file or a request is wrong. The message names the cause and is fit to show as it is."""


class NotInstalledError(ImportError):
    """A call needs a part that this installation lacks. The message says what to add."""
