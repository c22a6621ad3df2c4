"""Reads the National Weather Service's list of active alerts."""

import re
import textwrap
from collections.abc import Collection
from datetime import UTC, datetime

from pydantic import AwareDatetime, BaseModel, Field

from commands.inputs import WeatherAlert, WeatherReport
from commands.pages.weather import THREATS

LONGEST_SENTENCE = 160
THREAT_KEYS = ("tornadoDamageThreat", "flashFloodDamageThreat", "thunderstormDamageThreat")

# As in /O.EXT.KSEW.FL.W.0042.251215T1200Z-251217T0400Z/. Office, phenomenon, significance and number name the series,
# and stay the same through all its updates. An end of zeros means "until further notice".
_VTEC = re.compile(
    r"/\w\.(?P<action>[A-Z]{3})\.(?P<series>\w{4}\.\w\w\.\w\.\d{4})\.\d{6}T\d{4}Z-(?P<end>\d{6}T\d{4})Z/"
)
_LABELLED = re.compile(r"(?:\* )?(?P<label>[A-Z][A-Z ]+)\.\.\.(?P<text>.+)")
_OBSERVED = re.compile(r"(?:\* )?At \d{3,4} [AP]M \w+(?: \w+)?(?:,|\.\.\.) ?(?P<text>.+)")


class _Reference(BaseModel):
    identifier: str


class _Alert(BaseModel):
    id: str
    event: str
    severity: str | None = None
    urgency: str | None = None
    headline: str | None = None
    description: str | None = None
    areas: str | None = Field(default=None, alias="areaDesc")
    geocode: dict[str, list[str]] | None = None
    kind: str | None = Field(default=None, alias="messageType")
    references: list[_Reference] | None = None
    parameters: dict[str, object] | None = None
    expires: AwareDatetime | None = None
    ends: AwareDatetime | None = None

    def parameter(self, name: str) -> str:
        values = (self.parameters or {}).get(name) or ""
        return " ".join(map(str, values)) if isinstance(values, list) else str(values)


class _Feature(BaseModel):
    properties: _Alert


class _Active(BaseModel):
    features: list[object]


def read_report(body: bytes, zones: Collection[str] = ()) -> tuple[WeatherReport, int]:
    """Also counts the alerts that cannot be read, which hide no other. When none can, it raises ValueError."""
    features, alerts = _Active.model_validate_json(body).features, []
    for feature in features:
        try:
            alerts.append(_alert(_Feature.model_validate(feature).properties, zones))
        except ValueError:
            continue
    if features and not alerts:
        raise ValueError("no alert could be read")
    return WeatherReport(tuple(alerts)), len(features) - len(alerts)


def _alert(given: _Alert, zones: Collection[str]) -> WeatherAlert:
    codes = list(_VTEC.finditer(given.parameter("VTEC")))
    # An upgrade may carry two codes: that of the series that ends, and that of the new one.
    vtec = next((code for code in codes if code["action"] not in ("UPG", "CAN")), codes[0] if codes else None)
    action = vtec["action"] if vtec else None
    # Each is "sender,id,time". An extension may name its predecessors nowhere else.
    expired = re.findall(r"[^\s,]+,([^\s,]+),\S+", given.parameter("expiredReferences"))
    return WeatherAlert(
        id=given.id,
        event=given.event,
        severity=(given.severity or "unknown").lower(),
        headline=given.headline or "",
        cancel=(given.kind or "").lower() == "cancel" or (given.urgency or "").lower() == "past" or action == "CAN",
        replaces=(*(reference.identifier for reference in given.references or ()), *expired),
        # `expires` is only when the next message is due, so it stands in for an end only outside a series.
        ends=given.ends or (_vtec_time(vtec["end"]) if vtec else given.expires),
        series=vtec["series"] if vtec else "",
        upgraded=action == "UPG",
        areas=_areas(given, zones),
        hazard=_hazard(given.description or ""),
        threat=max((given.parameter(key).lower() for key in THREAT_KEYS), key=lambda threat: THREATS.get(threat, 0)),
    )


def _vtec_time(stamp: str) -> datetime | None:
    return None if stamp.startswith("000000") else datetime.strptime(stamp, "%y%m%dT%H%M").replace(tzinfo=UTC)


def _areas(given: _Alert, zones: Collection[str]) -> tuple[str, ...]:
    """The department's own come first. The service lists names and codes in the same order."""
    names = [name.strip() for name in (given.areas or "").split(";") if name.strip()]
    codes = (given.geocode or {}).get("UGC", [])
    own = [name for name, code in zip(names, codes, strict=True) if code in zones] if len(names) == len(codes) else []
    return tuple(dict.fromkeys((*own, *names)))


def _hazard(description: str) -> str:
    """What was seen and what is feared; or what and where, which names the river; or else how the description opens."""
    paragraphs = [" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", description)]
    labelled = {found["label"]: found["text"] for found in map(_LABELLED.fullmatch, paragraphs) if found}
    observed = next((found["text"] for found in map(_OBSERVED.fullmatch, paragraphs) if found), None)
    chosen = [labelled["WHAT"], labelled.get("WHERE")] if "WHAT" in labelled else [observed, labelled.get("HAZARD")]
    prose = (paragraph for paragraph in paragraphs if paragraph.endswith((".", "!")))
    return " ".join(map(_first_sentence, list(filter(None, chosen)) or [next(prose, "")]))


def _first_sentence(text: str) -> str:
    # A short word with a full stop, such as "St.", ends no sentence.
    sentence = re.split(r"(?:(?<=\w{3}[.!])|(?<=\d\.)) (?=[A-Z])", text.strip(".* "), maxsplit=1)[0].rstrip(".")
    if not sentence:
        return ""
    return textwrap.shorten(f"{sentence[0].upper()}{sentence[1:]}.", LONGEST_SENTENCE, placeholder="…")
