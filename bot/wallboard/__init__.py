"""The wall board and the state that other programs read. All of it is read-only."""

from bot.wallboard.routes import mount_board

__all__ = ["mount_board"]
