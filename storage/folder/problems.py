"""What is wrong with a folder: each fault with its file, line and fix."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from policies.checks.findings import Severity, some


@dataclass(frozen=True, slots=True)
class Problem:
    file: str
    line: int | None
    fault: str
    fix: str
    severity: Severity = Severity.FATAL

    @property
    def place(self) -> str:
        return self.file if self.line is None else f"{self.file}, line {self.line}"

    def __str__(self) -> str:
        return f"{self.place}: {self.fault} {self.fix}"


class BadFile(Exception):
    """A file that cannot be read at all. Its text names the file, the cause and the fix."""

    def __init__(self, file: str, fault: str, fix: str, line: int | None = None) -> None:
        self.problem = Problem(file, line, fault, fix)
        super().__init__(str(self.problem))


class BadDepartment(Exception):
    """A folder that cannot be used. Its text lists every problem."""


def without_echoes(problems: Collection[Problem]) -> list[Problem]:
    """Each problem once. A warning on a line that has an error usually repeats it, so it is dropped."""
    wrong = {problem.place for problem in problems if problem.severity.is_error}
    return [problem for problem in dict.fromkeys(problems) if problem.severity.is_error or problem.place not in wrong]


def listing(problems: Iterable[Problem]) -> str:
    """Errors first, by file and line. A fault that repeats down a column is told once, with its lines."""
    alike: dict[Problem, set[int]] = defaultdict(set)
    for problem in sorted(problems, key=lambda p: (not p.severity.is_error, p.severity is Severity.NOTE, *_order(p))):
        alike[replace(problem, line=None)].add(problem.line or 0)
    return "\n".join(_entry(problem, sorted(lines)) for problem, lines in alike.items())


def _order(problem: Problem) -> tuple[str, int]:
    return problem.file, problem.line or 0


def _entry(problem: Problem, lines: list[int]) -> str:
    first, *others = lines
    label = "error" if problem.severity.is_error else problem.severity.name.lower()
    also = f" (also {some(others, 20)})" if others else ""
    return f"{label}: {replace(problem, line=first or None).place}{also}: {problem.fault}\n    {problem.fix}"
