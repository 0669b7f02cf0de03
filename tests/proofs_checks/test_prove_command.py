import json

import pytest

from expander_proofs import catalogue
from expander_proofs.engine.arguments import at_most, fails, holds
from expander_proofs.symbols import real
from tests.oracle.cases.support import command

(x,) = real("x")
TRUE, FALSE, VACUOUS = at_most(x, x + 1), at_most(x, 1, at={x: 2}), at_most(x, 1, x > 1, x < 0)


def test_an_erratum_with_its_witness():
    status, out, err = command("prove", "--erratum", "5")
    assert (status, err) == (0, "")
    lines = out.splitlines()
    assert lines[:2] == ["Lemma 3.5", "  refuted  S = W is no larger than T = V∖W [erratum 5]"]
    assert lines[2].strip().startswith("witness: |V| = ")
    assert lines[-1] == "1 proved, 1 refuted as expected, 0 not as expected"


@pytest.mark.parametrize(
    ("steps", "status"),
    [
        ([holds("a", TRUE), fails("b", FALSE)], 0),
        ([holds("a", FALSE)], 1),
        ([fails("a", TRUE)], 1),
        ([holds("a", TRUE), holds("b", VACUOUS)], 3),
        ([holds("a", VACUOUS), holds("b", FALSE)], 1),
    ],
)
def test_the_exit_status(monkeypatch, steps, status):
    planted = [catalogue.Obligation("Lemma 6.2", step) for step in steps]
    monkeypatch.setattr(catalogue, "obligations", lambda _: planted)
    in_words, as_json = command("prove"), command("prove", "--json")
    assert in_words[0] == as_json[0] == status
    assert ("EXPECTED TO BE" in in_words[1]) == bool(status)
    for row, step in zip(json.loads(as_json[1]), steps, strict=True):
        assert list(row)[:4] == ["statement", "claim", "result", "witness"]
        assert row["witness"] == ({"x": "2"} if step.argument is FALSE else None)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--statement", "Lemma 9.9"], "no statement has the id 'Lemma 9.9'"),
        (["--statement", "§1 CONGEST"], "no obligation belongs to §1 CONGEST"),
        (["--statement", "Lemma 3.5", "--erratum", "0"], "to Lemma 3.5 and erratum 0"),
    ],
)
def test_an_empty_choice_is_an_error(arguments, message):
    status, out, err = command("prove", *arguments)
    assert (status, out) == (2, "")
    assert message in err
