"""The other processes on a database: noticing their commits, and agreeing on which one leads."""

from collections.abc import Callable
from typing import Protocol

from storage.database import Database
from storage.peers.sqlite import FilePeers


class Peers(Protocol):
    def may_be_past(self, version: int) -> bool:
        """Whether another process may have committed since `version`. Cheap, and never waits for a lock."""

    def lead(self) -> bool: ...

    def verify(self) -> None:
        """Raise `NotRecorded` for a fault that a successful write would hide."""

    def follow(self, check: Callable[[], None]) -> None:
        """From now on, run `check` in a thread whenever there may have been a commit."""

    def close(self) -> None: ...


class NoPeers:
    """Nobody else can reach a database in memory."""

    def may_be_past(self, version: int) -> bool:
        return False

    def lead(self) -> bool:
        return True

    def verify(self) -> None:
        pass

    def follow(self, check: Callable[[], None]) -> None:
        pass

    def close(self) -> None:
        pass


def peers_of(database: Database) -> Peers:
    if database.postgres:
        from storage.peers.postgres import ServerPeers  # its driver is optional

        return ServerPeers(database)
    return FilePeers(database.file) if database.file else NoPeers()
