"""The one place that decides what is loud. Loud means that the message's reader must act now."""

from enum import Enum, auto

from policies.department import Department


class Reader(Enum):
    PERSON = "a person"
    STATION = "a station"
    DISPATCH = "dispatch"
    CHIEFS = "the chiefs"
    BULLETIN = "the bulletin"


class Kind(Enum):
    """What a message is to its reader. docs/loudness.md gives examples of each."""

    NEWS = auto()
    ROUTINE_REQUEST = auto()
    NIGHT_PAGE = auto()
    ORDER = auto()
    COVER_REQUEST = auto()
    UNANSWERED = auto()
    DISPATCH_TASK = auto()
    BELOW_MINIMUM = auto()
    FAULT = auto()
    PAGE = auto()
    MAYDAY = auto()


LOUD_FOR: dict[Kind, tuple[Reader, ...]] = {
    Kind.NEWS: (),
    Kind.ROUTINE_REQUEST: (),
    Kind.NIGHT_PAGE: (),
    Kind.ORDER: (Reader.STATION, Reader.DISPATCH),  # dispatch relays for a station that has no channel
    Kind.COVER_REQUEST: (Reader.PERSON,),
    Kind.UNANSWERED: (Reader.DISPATCH, Reader.CHIEFS),
    Kind.DISPATCH_TASK: (Reader.DISPATCH,),
    Kind.BELOW_MINIMUM: (Reader.PERSON, Reader.DISPATCH, Reader.CHIEFS),
    Kind.FAULT: (Reader.DISPATCH, Reader.CHIEFS),
    Kind.PAGE: tuple(Reader),
    Kind.MAYDAY: tuple(Reader),
}


def readers_of(department: Department, to: str) -> set[Reader]:
    """Who reads an address. A small department may use one channel for several readers."""
    if to.startswith("@"):
        return {Reader.PERSON}
    channels = department.policy.channels
    shared = {Reader.DISPATCH: channels.dispatch, Reader.CHIEFS: channels.chiefs, Reader.BULLETIN: channels.bulletin}
    readers = {reader for reader, channel in shared.items() if channel == to}
    if not readers or any(station.channel == to for station in department.stations.values()):
        readers.add(Reader.STATION)
    return readers


def is_loud(kind: Kind, readers: set[Reader]) -> bool:
    return not readers.isdisjoint(LOUD_FOR[kind])
