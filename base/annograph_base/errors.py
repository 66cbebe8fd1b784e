"""Errors that are shown to the user as they are, without a traceback."""


class AnnographError(Exception):
    """A job could not be done. The message gives the cause and the remedy."""


class UsageError(AnnographError):
    """The call itself is wrong: an unknown option value, or options that exclude each other."""


class InputError(AnnographError):
    """A file cannot be read."""

    def __init__(self, file: str, line: int | None, cause: str, remedy: str) -> None:
        self.file, self.line, self.cause, self.remedy = file, line, cause, remedy
        place = file if line is None else f"{file}, line {line}"
        super().__init__(f"{place}: {cause.rstrip('.')}. {remedy}")
