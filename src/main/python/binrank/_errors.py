"""The package's exceptions and warnings."""


class BinrankError(Exception):
    """A run has failed."""

    __module__ = "binrank"


class InputError(BinrankError, ValueError):
    """The records or the arguments cannot be used. The message names the cause and the remedy."""

    __module__ = "binrank"


class BinrankWarning(UserWarning):
    """Something about a result that you should act on. Its `code` stays the same in later releases."""

    __module__ = "binrank"

    def __init__(self, text: str, code: str = "") -> None:
        super().__init__(text)
        self.code = code


class BinrankNote(BinrankWarning):
    """Something that was detected or decided on your behalf."""

    __module__ = "binrank"
