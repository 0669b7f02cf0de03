"""Reports in words, for the terminal, for JUnit and for pytest. The lines are not yet inert."""

from collections import Counter
from collections.abc import Iterator

from attrs import evolve

from expander_oracle.cases.records import Case
from expander_oracle.cases.writing import case_json, json_line
from expander_oracle.conformance.reports import Failure, Status, TaskReport
from expander_oracle.files.errors import counted
from expander_oracle.files.strict_json import Json

_WIDEST = 600


def summary(report: TaskReport) -> str:
    """What follows the task and its status, on one line."""
    first, total = report.marks[0], counted(len(report.marks), "case")
    tally = Counter(mark.status for mark in report.marks)
    match report.status:
        case Status.PASSED:
            return total
        case Status.DECLINED:
            return "not tested"
        case Status.UNANSWERED:
            return f"{first.code}: {first.message}" if first.code else first.message
        case Status.FAILED:
            rest = "; the rest were not sent" if report.cut_short else ""
            return f"{tally[Status.FAILED]} of {total}{rest}"
        case Status.UNDECIDED:
            doubt = next(mark for mark in report.marks if mark.status is not Status.PASSED)
            return f"{tally[Status.PASSED]} of {total} passed; {doubt.name}: {doubt.message}"


def describe(failure: Failure) -> Iterator[str]:
    fault = failure.fault
    where = f" ({fault.statement})" if fault.statement else ""
    yield f"{fault.code}{where}: {fault.message}"
    yield f"  found on  {failure.origin}"
    if not failure.recurs:
        yield "  It did not happen again, so the case is not shrunk. Is the behaviour random?"
    elif failure.exhausted:
        yield "  Shrinking ran out of time or attempts, so a smaller case may exist."
    if failure.earlier:
        yield f"  It happens after {counted(len(failure.earlier), 'earlier case')}. Is state kept?"
    for case in failure.earlier[-3:]:
        yield f"  after     {_input(case)}"
    yield f"  input     {_input(fault.case)}"
    if fault.case.answer is not None:
        yield f"  answer    {_clipped(fault.case.answer)}"
    for i, line in enumerate(fault.log):
        yield f"  {'' if i else 'log':<8}| {line}"


def _input(case: Case) -> str:
    """A hierarchy is long, so it goes last, where clipping hides nothing else."""
    fields = case_json(evolve(case, answer=None))
    return _clipped({key: fields[key] for key in sorted(fields, key="hierarchy".__eq__)})


def _clipped(value: Json) -> str:
    line = json_line(value)
    return line if len(line) <= _WIDEST else f"{line[:_WIDEST]}… ({len(line):,} characters)"
