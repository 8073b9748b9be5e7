"""The error that bad input raises anywhere in the project."""

from os import PathLike


class InputError(ValueError):
    """Input that cannot be used. The message says where and why, and is fit to show a user."""

    def __init__(self, cause: str, file: str | PathLike[str] | None = None, line: int | None = None) -> None:
        place = ":".join(str(part) for part in (file, line) if part is not None)
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
