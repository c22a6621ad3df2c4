"""mail.toml: reading it, and adding to it without disturbing what a person has written there."""

import re
from pathlib import Path

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from policies.checks.findings import Severity, choose_from, nearest, quoted
from policies.settings.fields import Section
from policies.settings.mail import AssumedBack, Format, Mail, MailWords, Place
from storage.folder.decoding import decode
from storage.folder.files import MEGABYTE, contents, copies, find
from storage.folder.policy_text import key_lines, parse, straightened
from storage.folder.policy_values import fix_for
from storage.folder.problems import BadFile, Problem

MAIL = "mail.toml"
HEAD = """\
# How your dispatch system's mail is read. `watchdesk mail learn` adds to this file, and you may edit it.
# To try a change: watchdesk mail read DIR MESSAGE. The keys are explained in watchdesk's docs/mail-rules.md.
"""


def read_mail_file(folder: Path, problems: list[Problem]) -> Mail | None:
    """None where there is no such file, it has a fault, or it is another program's."""
    try:
        path = find(folder, MAIL)
        text, warnings = decode(contents(path, MEGABYTE), path.name)
    except BadFile as bad:
        problems.append(bad.problem)
        return None
    text = straightened(text)
    if _is_anothers(text):
        fault = "The file has no [[format]] of dispatch mail, so it is ignored."
        problems.append(Problem(path.name, None, fault, "If it is another program's, move it.", Severity.WARNING))
        return None
    data, broken = parse(text, path.name)
    problems += warnings + broken
    try:
        return None if broken else Mail.model_validate(data)
    except ValidationError as refusal:
        lines = key_lines(text)
        for error in refusal.errors():
            where = error["loc"]
            line = next((lines[where[:n]] for n in range(len(where), 0, -1) if where[:n] in lines), None)
            problems.append(Problem(path.name, line, *_fault(error), Severity.FATAL))
        return None


def _is_anothers(text: str) -> bool:
    """The first release ignored this name. Ours is known by its tables, even if they have slips in them."""
    statements = [line for line in map(str.strip, text.splitlines()) if line and not line.startswith("#")]
    first_words = (word for line in statements for word in re.findall(r"^\[*\s*(\w+)", line))
    return bool(statements) and not any(nearest(word, Mail.model_fields, 0.8) for word in first_words)


def _fault(error: ErrorDetails) -> tuple[str, str]:
    keys = [key for key in error["loc"] if isinstance(key, str)]
    if error["type"] == "extra_forbidden":
        tables: dict[str, type[Section]] = {"words": MailWords, "assumed_back": AssumedBack, "format": Format}
        table = Mail if len(keys) == 1 else tables.get(keys[-2], Place)
        return f"{quoted(keys[-1])} is not a key here.", choose_from(keys[-1], table.model_fields)
    if error["type"] == "missing":
        return f"{'.'.join(keys)} is missing.", "Add it."
    return f"{'.'.join(keys)} cannot be used as it is written.", fix_for(error)


def write_format(folder: Path, format: Format, amends: int | None) -> Path:
    """Add a format, or add to the one at `amends`. The file is replaced whole, so a crash cannot leave half of it."""
    import tomlkit  # only learning needs it

    path = find(folder, MAIL) if copies(folder, MAIL) else folder / MAIL
    text = straightened(decode(contents(path, MEGABYTE), path.name)[0]) if path.exists() else HEAD
    if _is_anothers(text):
        raise BadFile(path.name, "The file is not about dispatch mail.", "Move it out of the folder, and try again.")
    document = tomlkit.parse(text)
    table = tomlkit.table() if amends is None else document["format"][amends]
    for key, value in format.model_dump(mode="json", exclude_defaults=True).items():
        if isinstance(value, dict) and key not in table:
            table[key] = tomlkit.inline_table()
            table[key].update(value)
        elif not isinstance(value, dict) and table.get(key) != value:
            table[key] = value
    if amends is None:
        text = f"{text.rstrip()}\n\n[[format]]\n{tomlkit.dumps(table)}"
    draft = path.with_name(f".{path.name}.new")
    draft.write_text(text if amends is None else tomlkit.dumps(document), encoding="utf-8")
    return draft.replace(path)
