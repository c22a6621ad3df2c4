"""Values as both engines can keep them."""

import json
from datetime import UTC, datetime
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import PydanticSerializationError, to_jsonable_python
from sqlalchemy import BigInteger, DateTime, Dialect, Integer, Text, TypeDecorator

# SQLite numbers rows by itself only in a column that is spelled INTEGER.
Serial = BigInteger().with_variant(Integer(), "sqlite")


class Moment(TypeDecorator[datetime]):
    """Stored in UTC, and always read back aware."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


class Words(TypeDecorator[str]):
    """Text from outside. PostgreSQL refuses a NUL, and both engines a lone surrogate; neither may fail a write."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return value and _whole(value).replace("\0", "\N{REPLACEMENT CHARACTER}")


def as_json(adapter: TypeAdapter[Any], value: object, exclude: set[str] | None = None) -> str:
    try:
        return adapter.dump_json(value, exclude=exclude).decode()
    except PydanticSerializationError:
        plain = adapter.dump_python(value, exclude=exclude)
        return _whole(json.dumps(plain, ensure_ascii=False, default=to_jsonable_python))


def _whole(text: str) -> str:
    return text if text.isascii() else text.encode(errors="replace").decode()
