"""People who cannot be reached, and roles that nobody holds."""

from collections.abc import Iterator

from policies.checks.findings import Finding, Subject, nearest, quoted
from policies.checks.references import chains_in_use
from policies.checks.schema import roles_in
from policies.department import Department
from policies.duty.schedule import is_scheduled


def unreachable(department: Department) -> Iterator[Finding]:
    for person in department.people.values():
        if not person.slack_id and not person.email:
            fault = "With neither slack_id nor email, Slack cannot know this person or reach them."
            yield Finding(("people", person.handle), fault, "Fill in the e-mail address that they sign in with.")
        if not person.roles:
            fault = "With no role, this person can only report on units."
            yield Finding(("people", person.handle), fault, "Write crew if that is right, or their role.")


def unheld_roles(department: Department) -> Iterator[Finding]:
    """[roles] only grants rights, so it may name roles that nobody in this department has."""
    named = roles_in(department.policy)
    unnamed = department.held_roles - {role for _, role in named}
    first: dict[str, Subject] = {}
    for path, role in named:
        needed = department.filled_by(role) if path[0] == "chains" else role
        if path[0] != "roles" and needed not in department.held_roles:
            first.setdefault(role, path)
    for role, path in first.items():
        effect = "its step is skipped" if path[0] == "chains" else "this reaches nobody"
        fix = "Give it to someone in the roster of people, if you have such a role."
        if meant := nearest(role, unnamed, 0.8):
            fix = f"The roster of people has {quoted(meant)}. If that is the same role, spell the two alike."
        yield Finding(("policy", *path), f"Nobody has the role {quoted(role)}, so {effect}.", fix)


def misspelt_roles(department: Department) -> Iterator[Finding]:
    named = {role for _, role in roles_in(department.policy)}
    for role in sorted(department.held_roles - named):
        if meant := nearest(role, named, 0.85):
            fault = f"The role {quoted(role)} means nothing to the policy."
            for person in department.members(role):
                yield Finding(("people", person.handle), fault, f'Did you mean "{meant}"?')


def nobody_to_ask(department: Department) -> Iterator[Finding]:
    in_use = chains_in_use(department.policy).values()
    for name, steps in department.chains.items():
        holders = [(step, person) for step in steps for person in department.members(step.role)]
        if name not in in_use:
            fix = f'Write chain = "{name}" in the rule that should use it.'
            yield Finding(("policy", "chains", name), f"No rule uses the chain {quoted(name)}.", fix)
        elif not any(person.duty is step.duty or is_scheduled(person) for step, person in holders):
            fault = f"As the roster starts, the chain {quoted(name)} has nobody to ask."
            fix = "Give someone one of its roles, with the duty that the step names."
            yield Finding(("policy", "chains", name), fault, fix)


CHECKS = (unreachable, unheld_roles, misspelt_roles, nobody_to_ask)
