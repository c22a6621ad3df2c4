import re
import tomllib
from pathlib import Path

from policies.settings.mail import AssumedBack, Format, Mail, MailWords, Place

PAGE = (Path(__file__).parents[2] / "docs" / "mail-rules.md").read_text(encoding="utf-8")


def test_the_example_loads():
    [example] = re.findall(r"```toml\n(.*?)```", PAGE, re.S)
    assert Mail.model_validate(tomllib.loads(example)).format


def test_every_key_is_explained():
    keys = {key for table in (Format, Place, MailWords, AssumedBack) for key in table.model_fields} - {"name"}
    assert {key for key in keys if not re.search(rf"`(\w+\.)?{key}\b", PAGE)} == set()
