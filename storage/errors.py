"""The two ways in which a database fails. Neither message ever holds a password or a person's text."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError, SQLAlchemyError


class BadDatabase(Exception):
    """It cannot be used at all. The message names the cause and the fix."""


class NotRecorded(Exception):
    """It is full, locked or out of reach just now. Nothing was changed."""


def cause(error: Exception) -> str:
    """The driver's own first line, without the statement."""
    if isinstance(error, OSError) and error.strerror:
        return error.strerror.lower()
    original = error.orig if isinstance(error, DBAPIError) else error
    return str(original).partition("\n")[0] or type(original).__name__


@contextmanager
def as_not_recorded() -> Iterator[None]:
    try:
        yield
    except SQLAlchemyError as error:
        raise NotRecorded(cause(error)) from error
