"""Names in the policy that point at nothing."""

from collections.abc import Collection, Iterator

from policies.checks.findings import Finding, Severity, Subject, choose_from, quoted
from policies.checks.schema import dotted
from policies.phrasebook import built_in
from policies.settings import Policy
from policies.wording import blanks

# A transfer alert is given more to fill in than its built-in phrase uses, since departments voice it their own way.
ALERT_PHRASES = ("alert.move", "alert.ambulance_move", "alert.aid", "alert.place")
ALERT_BLANKS = frozenset({"unit", "radio_name", "origin", "to", "time"})


def chains_in_use(policy: Policy) -> dict[Subject, str]:
    named: dict[Subject, str | None] = {
        ("approvals", "chain"): policy.approvals.chain,
        ("aid", "chain"): policy.aid.chain,
        **{("coverage", service, "chain"): rules.chain for service, rules in policy.coverage.items()},
    }
    return {path: name for path, name in named.items() if name is not None}


def unknown_chains(policy: Policy, chains: Collection[str]) -> Iterator[Finding]:
    """`chains` are all that the file names, even one that has a fault of its own."""
    for path, name in chains_in_use(policy).items():
        if name not in chains:
            fix = choose_from(name, chains) if chains else f"Add [chains.{name}] with its steps."
            if path == ("approvals", "chain") and "chain" not in policy.approvals.model_fields_set:
                path, fix = ("chains",), f'Rename a chain to "{name}", or set chain under [approvals].'
                fault = f'Requests go to the chain "{name}", and there is none of that name.'
            else:
                fault = f"{dotted(path)} names the chain {quoted(name)}, and there is none of that name."
            yield Finding(("policy", *path), fault, fix, Severity.FATAL)


def unknown_task_force(policy: Policy) -> Iterator[Finding]:
    rule, kinds = policy.incidents.task_force_transfer, policy.incidents.task_forces
    if rule and rule.kind not in kinds:
        fix = choose_from(rule.kind, kinds) if kinds else "Add it under [incidents.task_forces]."
        subject = ("policy", "incidents", "task_force_transfer", "kind")
        yield Finding(subject, f"There is no task force {quoted(rule.kind)}.", fix, Severity.FATAL)


def wrong_wording(policy: Policy) -> Iterator[Finding]:
    """The built-in phrase stands in for each of these."""
    for table, phrases in policy.wording.items():
        if table not in built_in():
            fault = f"The wording has no table {quoted(table)}."
            yield Finding(("policy", "wording", table), fault, choose_from(table, built_in()), Severity.LEFT_OUT)
            continue
        for key, text in phrases.items():
            subject, usual = ("policy", "wording", table, key), built_in()[table]
            if key not in usual:
                fault = f"[wording.{table}] has no phrase {quoted(key)}."
                yield Finding(subject, fault, choose_from(key, usual), Severity.LEFT_OUT)
                continue
            offered = ALERT_BLANKS if f"{table}.{key}" in ALERT_PHRASES else blanks(usual[key])
            if unknown := blanks(text) - offered:
                fault = f"wording.{table}.{key} has nothing to put in {braced(unknown)}."
                yield Finding(subject, fault, f"Its blanks are: {braced(offered) or 'none'}.", Severity.LEFT_OUT)


def braced(names: Collection[str]) -> str:
    return ", ".join(f"{{{name}}}" for name in sorted(names))
