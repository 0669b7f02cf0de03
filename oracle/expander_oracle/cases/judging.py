"""Judging anyone's answer with the independent checkers."""

from attrs import evolve

from expander_invariants.codes import Code
from expander_invariants.findings import Finding
from expander_invariants.judging import failed, fault
from expander_invariants.judging import judge as judge_clause
from expander_oracle.cases.judges import Assessment
from expander_oracle.cases.records import Case
from expander_oracle.cases.tasks import TASKS
from expander_oracle.cases.values import ShapeError, is_whole, members
from expander_oracle.files.strict_json import Json

_SHAPE_CODES = (Code.MALFORMED_ANSWER.name, Code.TIMES_SHAPE.name)


def judge(case: Case) -> list[Finding]:
    """The findings on the case's answer. A malformed or absent answer is a violation."""
    return assess(case).findings


def assess(case: Case) -> Assessment:
    """The findings, and the congestion and dilation of the answer's walks or paths."""
    assessment = _assess(case)
    # Walks go to the checkers unread, for speed. Only a refusal is worth a search for 3.0.
    shapes = [finding for finding in assessment.findings if finding.code in _SHAPE_CODES]
    if failed(*shapes) and isinstance(case.answer, dict):
        respelt = {
            key: plain
            for key in ("walks", "times")
            if (plain := _respelt(case.answer.get(key))) is not None
        }
        if respelt:
            return _assess(evolve(case, answer={**case.answer, **respelt}))
    return assessment


def _assess(case: Case) -> Assessment:
    try:
        return TASKS[case.task].judge(case, members(case.answer, "answer"))
    except ShapeError as error:
        return Assessment([judge_clause(Code.MALFORMED_ANSWER, fault(str(error)))])


def _respelt(value: Json) -> Json:
    """The lists with each whole float as an integer, or None if they hold no float."""
    if not isinstance(value, list):
        return None
    if not any(isinstance(one, list) and float in map(type, one) for one in value):
        return None
    return [
        [int(x) if isinstance(x, float) and is_whole(x) else x for x in one]
        if isinstance(one, list)
        else one
        for one in value
    ]
