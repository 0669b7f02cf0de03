"""The case file: one problem, and anyone's answer to it. See docs/case-files.md."""

from expander_oracle.cases.judging import judge
from expander_oracle.cases.reading import parse_case, read_case
from expander_oracle.cases.records import Case, Parameters
from expander_oracle.cases.solving import solve
from expander_oracle.cases.writing import case_json, write_case

__all__ = [
    "Case",
    "Parameters",
    "case_json",
    "judge",
    "parse_case",
    "read_case",
    "solve",
    "write_case",
]
