"""policy.toml."""

from functools import cached_property
from pathlib import Path

from policies.checks.findings import Finding, Subject
from policies.checks.references import unknown_chains, unknown_task_force, wrong_wording
from policies.settings import Policy
from storage.folder.decoding import decode
from storage.folder.files import MEGABYTE, contents, find
from storage.folder.policy_keys import Fitting
from storage.folder.policy_text import key_lines, parse, straightened
from storage.folder.policy_values import validated
from storage.folder.problems import BadFile, Problem
from storage.folder.station_ids import StationIds

POLICY = "policy.toml"


class PolicyFile:
    """`policy` is as much of the file as can be used, or None."""

    def __init__(self, folder: Path, stations: StationIds, problems: list[Problem]) -> None:
        self.file = POLICY
        self.policy: Policy | None = None
        self._text = ""
        self._problems = problems
        try:
            self._read(find(folder, POLICY), stations)
        except BadFile as bad:
            problems.append(bad.problem)

    def report(self, finding: Finding) -> None:
        path = finding.subject[1:]
        line = next((self._lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self._lines), None)
        self._problems.append(Problem(self.file, line, finding.fault, finding.fix, finding.severity))

    @cached_property
    def _lines(self) -> dict[Subject, int]:
        return key_lines(self._text)

    def _read(self, path: Path, stations: StationIds) -> None:
        self.file = path.name
        text, warnings = decode(contents(path, MEGABYTE), self.file)
        self._text = straightened(text)
        data, broken = parse(self._text, self.file)
        self._problems.extend(warnings + broken)
        if data is None:
            return
        fitting = Fitting(stations)
        policy, refusals, missing = validated(fitting.policy(data))
        # A key that is misspelt, or on a broken line, has been reported, and need not be called missing too.
        spoken_for = {finding.subject[:-1] for finding in fitting.findings}
        refusals += [finding for finding in missing if not broken and finding.subject[:-1] not in spoken_for]
        written = data.get("chains")
        chains = [*written] if isinstance(written, dict) else [*policy.chains]
        phrases = list(wrong_wording(policy))
        dangling = (*unknown_chains(policy, chains), *unknown_task_force(policy))
        for finding in (*fitting.findings, *refusals, *dangling, *phrases):
            self.report(finding)
        self.policy = _less_phrases(policy, {finding.subject[1:] for finding in phrases})


def _less_phrases(policy: Policy, wrong: set[Subject]) -> Policy:
    wording = {
        table: {key: text for key, text in phrases.items() if ("wording", table, key) not in wrong}
        for table, phrases in policy.wording.items()
        if ("wording", table) not in wrong
    }
    return policy.model_copy(update={"wording": wording})
