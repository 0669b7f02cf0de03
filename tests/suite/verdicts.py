"""Holding findings to account, over one example and over all the examples of a test."""

from expander_invariants import Code, Verdict


def assert_holds(findings):
    """Nothing is violated or undecided. Returns the codes that hold with their premises met."""
    unsettled = [
        f"{f.statement} {f.code} is {f.verdict}: {f.message}"
        for f in findings
        if f.verdict in (Verdict.VIOLATED, Verdict.UNDECIDED)
    ]
    assert not unsettled, "\n".join(unsettled)
    return {Code[f.code] for f in findings if f.verdict is Verdict.HOLDS}


def violated(findings):
    return {Code[f.code] for f in findings if f.verdict is Verdict.VIOLATED}
