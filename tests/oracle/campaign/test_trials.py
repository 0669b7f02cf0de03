from random import Random

import pytest

from expander_oracle.campaign.records import Plan
from expander_oracle.campaign.trials import draw_case, try_case
from expander_oracle.campaign.work import run_trial
from expander_oracle.cases import case_json, parse_case
from expander_oracle.conformance.fairness import is_well_posed
from expander_routing import InputError


def test_the_cases_are_usable_and_reach_every_option():
    cases = [draw_case(Random(i), 12) for i in range(60)]
    assert all(is_well_posed(case) and parse_case(case_json(case)) == case for case in cases)
    assert max(len(case.graph.vertices) for case in cases) == 12
    for count, option in [
        (2, lambda case: case.task),
        (2, lambda case: case.hierarchy is None),
        (2, lambda case: case.parameters.split),
        (2, lambda case: case.parameters.profile),
        (3, lambda case: case.parameters.construction),
        (3, lambda case: case.extras["campaign"]["cut_player"]),
        (2, lambda case: case.extras["campaign"]["primitives"]),
    ]:
        assert len(set(map(option, cases))) == count


def test_the_least_size_can_be_drawn():
    assert all(len(draw_case(Random(i), 2).graph.vertices) <= 2 for i in range(20))


def test_an_exception_in_the_reference_is_a_violation(monkeypatch):
    def broken(*_):
        return 1 // 0

    monkeypatch.setattr("expander_routing.routing.router.preprocess", broken)
    result = try_case(draw_case(Random(0), 6), 0)
    assert (result.verdict, result.flags[0].code) == ("violated", "RAISED_ZeroDivisionError")
    assert "in broken" in result.flags[0].message


def test_a_worker_with_other_code_refuses():
    with pytest.raises(InputError, match="other code"):
        run_trial(Plan(0, 8, "another release"), 0)
