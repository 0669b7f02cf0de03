import pytest
from attrs import evolve

from expander_oracle.cases import case_json, judge, parse_case, solve
from tests.oracle.cases.support import violated

TRIANGLE = {"vertices": [0, 1, 2], "edges": [[0, 1], [0, 2], [1, 2]]}


def triangle(weights):
    return parse_case({"format": 1, "task": "mst", "graph": TRIANGLE, "weights": weights})


@pytest.mark.parametrize(
    "weights",
    [[0.7, 0.2, 0.5], [-0.1, -0.3, -0.3], [1e300, 1e-300, 4], [2**60 + 1, 0.5, float(2**60)]],
)
def test_real_weights_are_compared_exactly(weights):
    case = solve(triangle(weights))
    assert case.answer == {"edges": [[0, 2], [1, 2]]}
    assert case_json(case)["weights"] == weights
    assert violated(judge(case)) == []
    findings = judge(evolve(case, answer={"edges": [[0, 1], [0, 2]]}))
    assert violated(findings) == ["TREE_NOT_MINIMUM"]
    assert findings[-1].witness == {"edge": [1, 2]}


def test_equal_weights_tie_however_they_are_written():
    for edges in ([[0, 1], [0, 2]], [[0, 1], [1, 2]]):
        assert violated(judge(evolve(triangle([0.5, 2, 2.0]), answer={"edges": edges}))) == []


def test_whole_weights_are_reported_as_given():
    findings = judge(evolve(triangle([9, 5, 7.0]), answer={"edges": [[0, 1], [0, 2]]}))
    assert findings[-1].message.startswith("1–2, of weight 7,")
