"""/board: the whole department, one station, one service, or only what is out."""

from commands.change import Change
from commands.descriptions import board_text, station_text
from commands.readings.lookups import BoardPart, read_board_part
from commands.verbs.verb import Verb


def run(change: Change, part: BoardPart) -> str:
    return (
        station_text(change, part.station) if part.station else board_text(change, part.service, only_out=part.only_out)
    )


VERB = Verb(
    "board",
    read_board_part,
    run,
    ("/board", "/board station {station}", "/board engines", "/board ambulances", "/board out"),
)
