"""Finding a department's files, under the names that Windows and spreadsheets give them."""

from pathlib import Path

from policies.checks.findings import nearest
from storage.folder.problems import BadFile

MEGABYTE = 1024 * 1024
LARGEST_FILE = 20 * MEGABYTE

_SHEET = (".csv", ".xlsx", ".xls", ".xlsm", ".ods", ".tsv", ".txt", ".csv.txt", ".csv.csv", ".csv.xlsx", ".xlsx.xlsx")
_POLICY = (".toml", ".toml.txt", ".txt")


def copies(folder: Path, name: str) -> list[Path]:
    """Every file that stands for "units.csv" or "policy.toml", whatever its case or format."""
    stem, _, kind = name.partition(".")
    names = {stem + suffix for suffix in (_POLICY if kind == "toml" else _SHEET)}
    return sorted(path for path in folder.iterdir() if path.name.lower() in names)


def find(folder: Path, name: str) -> Path:
    found = [path.name for path in copies(folder, name)]
    if len(found) > 1:
        fault = f"{' and '.join(found)} are {'both' if len(found) == 2 else 'all'} here, and only one can count."
        raise BadFile(name, fault, "Keep the one that you edit, and move the rest out of the folder.")
    if not found:
        stem = name.partition(".")[0]
        others = {path.stem: path for path in folder.iterdir() if path.suffix.lower() in (*_SHEET, *_POLICY)}
        meant = next((other for other in others if stem in other.lower()), None) or nearest(stem, others)
        fix = f"Rename {others[meant].name} to {stem}{others[meant].suffix}, or add it." if meant else "Add it."
        raise BadFile(name, "The file is missing.", f"{fix} `watchdesk init` writes a folder with an example.")
    return folder / found[0]


def contents(path: Path, max_bytes: int) -> bytes:
    try:
        if not path.is_file():
            raise BadFile(path.name, f"There is no file at {path}.", "Check its name and folder.")
        if (size := path.stat().st_size) > max_bytes:
            fault = f"The file is too large: {size / MEGABYTE:,.1f} MB, and the limit is {max_bytes // MEGABYTE} MB."
            raise BadFile(path.name, fault, "Check that it is the right file, and take out what is not needed.")
        return path.read_bytes()
    except OSError as error:
        fix = "Close it in any other program, and check that you may read it."
        raise BadFile(path.name, f"The file cannot be opened: {error.strerror}.", fix) from None
