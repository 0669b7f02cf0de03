"""What a checker reports."""

from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from typing import TypeAlias

from attrs import frozen

# Plain JSON data, small enough to read.
Witness: TypeAlias = int | str | Sequence["Witness"] | Mapping[str, "Witness"] | None


class Verdict(StrEnum):
    HOLDS = "holds"
    VIOLATED = "violated"
    UNDECIDED = "undecided"
    NOT_APPLICABLE = "not_applicable"


@frozen
class Finding:
    """One clause of one statement, judged.

    `code` is stable and names the fault that was looked for, whatever the verdict. `constant`
    names the hidden constant that `bound` rests on, and is None when the bound is the paper's own.
    """

    statement: str
    code: str
    verdict: Verdict
    message: str
    measured: Fraction | int | None = None
    bound: Fraction | int | None = None
    constant: str | None = None
    premise_met: bool = True
    witness: Witness = None


def overall_verdict(findings: Iterable[Finding]) -> Verdict:
    """Violated if any finding is, else undecided if any is. Unmet premises do not count."""
    verdicts = {finding.verdict for finding in findings}
    for verdict in (Verdict.VIOLATED, Verdict.UNDECIDED):
        if verdict in verdicts:
            return verdict
    return Verdict.HOLDS
