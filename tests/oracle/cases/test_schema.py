import json
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

from expander_oracle.cases import case_json, parse_case, solve
from expander_oracle.cases.parameters import NAMES
from expander_oracle.cases.schema import case_schema, schema_text
from expander_oracle.cases.tasks import TASKS
from expander_oracle.cases.values import ShapeError
from expander_oracle.vectors import all_vectors
from expander_routing.errors import InputError
from tests.oracle.cases.support import ABSENT, edited, places, sample

SCHEMA = Draft202012Validator(case_schema())
# Wrong answers that a shape alone gives away, though their fault is not MALFORMED_ANSWER.
BELOW_MINIMUM = {"route-invalid-round-zero.json"}
# Malformed only against the number of tokens, which a schema cannot count.
MISCOUNTED = {"rank-invalid-short.json"}


def refusal(value):
    try:
        parse_case(value)
    except InputError as error:
        return error
    return None


def test_the_shipped_schema_is_current():
    Draft202012Validator.check_schema(case_schema())
    shipped = (files("expander_oracle.cases") / "case.schema.json").read_text()
    assert shipped == schema_text(), "copy it from the output of `expander-routing vectors`"


def test_the_schema_rejects_just_the_misshapen_vectors():
    vectors = all_vectors()
    malformed = {v.file_name for v in vectors if v.fault and v.fault.name == "MALFORMED_ANSWER"}
    # The vectors on the nine-vertex graph are slow to validate, and alike in shape.
    chosen = [v for v in vectors if not v.problem.hierarchy or v.fault is None]
    rejected = {v.file_name for v in chosen if not SCHEMA.is_valid(case_json(v.case))}
    assert rejected == (malformed - MISCOUNTED) | BELOW_MINIMUM


@pytest.mark.parametrize("task", TASKS)
def test_the_references_answer_fits_the_schema(task):
    SCHEMA.validate(json.loads(json.dumps(case_json(solve(parse_case(sample(task)), times=True)))))


def small(task):
    """An unanswered case, on a graph that is quick to validate."""
    value = edited(sample(task), "answer", ABSENT)
    if "hierarchy" in value:
        parts = [{"good": {"vertices": [v], "embedding": []}, "bad": []} for v in (1, 2)]
        root = {"vertices": [1, 2], "parts": parts, "shuffler": [[[1, 2]]]}
        value |= {"graph": {"vertices": [1, 2], "edges": [[1, 2]]}}
        value |= {"hierarchy": {"k": 2, "root": root}, "tokens": [{"at": 1, "marker": 0}]}
    return value


@pytest.mark.parametrize("task", ["route", "propagate", "mst", "matching", "task2"])
def test_the_schema_and_the_reader_agree_on_shapes(task):
    value = small(task)
    assert refusal(value) is None
    for path in places(value):
        for junk in (None, True, 1.5, "x", {}):
            mangled = edited(value, path, junk)
            error = refusal(mangled)
            if error is None or isinstance(error, ShapeError):
                assert SCHEMA.is_valid(mangled) == (error is None), (path, junk)


@pytest.mark.parametrize("task", ["route", "rank", "cliques", "matching", "task2"])
def test_the_schema_and_the_reader_agree_on_parameters(task):
    values = {"epsilon": 0.5, "psi": 0.5, "profile": "tight", "construction": "direct"}
    for name in (*NAMES, "seed"):
        for stated in (values.get(name, name == "split" or 2), 0, None):
            value = edited(small(task), f"parameters.{name}", stated)
            assert SCHEMA.is_valid(value) == (refusal(value) is None), (name, stated)
