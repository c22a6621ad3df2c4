"""The receiving server's verdict on who sent a message (RFC 8601)."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import takewhile

# Comments, and quoted text that a forger can choose: a reason, or the part of an address before its @.
_FREE_TEXT = re.compile(r'\([^()]*\)|reason="(?:[^"\\]|\\.)*"|"(?:[^"\\]|\\.)*"(?=@)')
_RESULT = re.compile(r"\s*(spf|dkim|dmarc|compauth)\s*=\s*(\w+)")
_DOMAIN = re.compile(r"(?:smtp\.mailfrom|header\.[di]|header\.from)\s*=\s*\"?(?:[^\s@]{0,100}@)?([\w.-]+)")
_FAILURES = ("fail", "softfail", "hardfail")


class Verdict(Enum):
    NONE = auto()  # the server gave none
    PASSED = auto()
    UNPROVEN = auto()
    FAILED = auto()


def verdict(headers: Sequence[tuple[str, str]], sender: str) -> Verdict:
    """A server puts its own headers on top. Any further down may be the forger's, so they prove nothing."""
    ours = _topmost_results(headers)
    if not ours:
        spf = next((value for name, value in headers if name == "received-spf"), "")
        return Verdict.FAILED if spf.lower().startswith(_FAILURES) else Verdict.NONE
    results = [
        (found[1], found[2], _vouches_for(clause, sender))
        for header in ours
        for clause in _FREE_TEXT.sub(" ", header.lower()).split(";")
        if (found := _RESULT.match(clause))
    ]
    if any(method in ("dmarc", "compauth") and result in _FAILURES for method, result, _ in results):
        return Verdict.FAILED
    if any(result == "pass" and aligned for _, result, aligned in results):
        return Verdict.PASSED
    return Verdict.FAILED if any(result in _FAILURES for _, result, _ in results) else Verdict.UNPROVEN


def _topmost_results(headers: Sequence[tuple[str, str]]) -> list[str]:
    """The first such header, and those just below it in which the same server gives the results of other checks."""
    first = next((at for at, (name, _) in enumerate(headers) if name == "authentication-results"), len(headers))
    kept: list[str] = []
    for _, value in takewhile(lambda header: header[0] == "authentication-results", headers[first : first + 5]):
        if kept and (
            value.partition(";")[0] != kept[0].partition(";")[0] or _methods(value) & _methods(";".join(kept))
        ):
            break
        kept.append(value)
    return kept


def _methods(header: str) -> set[str]:
    return {found[1] for clause in header.lower().split(";") if (found := _RESULT.match(clause))}


def _vouches_for(clause: str, sender: str) -> bool:
    """A pass for some other domain says nothing of the address in From."""
    domain = "." + sender.rpartition("@")[2]
    checked = ["." + name for name in _DOMAIN.findall(clause)]
    if not checked:
        return "dmarc" in clause
    return any(domain.endswith(name) or name.endswith(domain) for name in checked)
