"""The departments that come with watchdesk, to start from."""

import re
from pathlib import Path

import policies
from policies.checks.findings import quoted
from policies.department import Department
from storage.folder.files import copies
from storage.folder.policy_file import POLICY
from storage.folder.problems import BadDepartment
from storage.folder.reading import FILES, load_department
from storage.folder.zones import is_zone, zone_fix

_SHELF = Path(policies.__file__).parent / "templates"
DEFAULT_TEMPLATE = "general"
TEMPLATES = tuple(sorted(path.parent.name for path in _SHELF.glob(f"*/{POLICY}")))


def load_template(name: str) -> Department:
    return load_department(_template(name))


def write_template(folder: Path, name: str, timezone: str | None = None) -> list[str]:
    """Writes a policy and whichever rosters the folder lacks, and returns their names. Nothing is overwritten."""
    template = _template(name)
    if timezone is not None and not is_zone(timezone):
        raise BadDepartment(f"{quoted(timezone)} is not a time zone. {zone_fix(timezone)} Nothing was written.")
    written: list[str] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if existing := copies(folder, POLICY):
            raise BadDepartment(f"{existing[0]} already exists, so nothing was written. Choose a new folder.")
        for file in (file for file in FILES if not copies(folder, file)):
            text = (template / file).read_text(encoding="utf-8")
            if timezone and file == POLICY:
                text = re.sub(r'(?m)^timezone = ".*?"', f'timezone = "{timezone}"', text, count=1)
            with (folder / file).open("x", encoding="utf-8") as target:
                written.append(file)
                target.write(text)
    except OSError as error:
        for file in written:
            (folder / file).unlink()
        raise BadDepartment(f"{folder} cannot be written: {error.strerror}. Choose another folder.") from None
    return written


def _template(name: str) -> Path:
    if name.lower() not in TEMPLATES:
        raise BadDepartment(f"There is no template {quoted(name)}. The templates are: {', '.join(TEMPLATES)}.")
    return _SHELF / name.lower()
