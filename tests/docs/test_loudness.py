import re
from pathlib import Path

from policies.loudness import LOUD_FOR, Kind

ROOT = Path(__file__).parents[2]


def test_the_table_in_the_manual_is_the_one_in_the_code():
    rows = re.findall(r"^\| ([a-z ]+) \| ([a-z, ]+) \|", (ROOT / "docs/loudness.md").read_text(), re.M)
    assert dict(rows) == {
        kind.name.lower().replace("_", " "): ", ".join(reader.value for reader in LOUD_FOR[kind]) or "nobody"
        for kind in Kind
    }


def test_no_feature_decides_for_itself_what_is_loud():
    deciding = [path.name for path in (ROOT / "commands").rglob("*.py") if re.search(r"\bloud=", path.read_text())]
    assert deciding == ["change.py"]
