"""/board: the whole department, one station, one service, or only what is out."""

from commands.change import Change, Refusal
from commands.descriptions import board_text, station_text
from commands.grammar.stations import find_station, read_station
from commands.grammar.words import after
from commands.verbs.verb import Verb
from policies.roster import unit_type


def run(change: Change, text: str) -> str:
    word = text.casefold().strip(" .")
    if word in ("", "all", "out"):
        return board_text(change, only_out=word == "out")
    if kind := unit_type(word):
        return board_text(change, kind.service)
    if find_station(change, word) or after(word, "station") is not None or word.isdigit():
        return station_text(change, read_station(change, word))
    station = change.department.own_stations[0]
    raise Refusal("board.how", text=text, station=station)


VERB = Verb("board", run, ("/board", "/board station {station}", "/board engines", "/board ambulances", "/board out"))
