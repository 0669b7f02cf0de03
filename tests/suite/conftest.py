import pytest

from expander_invariants import Code
from tests.suite.verdicts import assert_holds


class Evidence:
    """What all the examples of one test have shown."""

    def __init__(self, statements):
        self._statements = statements
        self.held = set()
        self.reached = set()

    def add(self, findings, reached=()):
        self.held |= assert_holds(findings)
        self.reached.update(reached)

    def require(self, *expected):
        """Each marked statement that has codes held somewhere, as did each code or sign given."""
        checkable = self._statements & {code.statement for code in Code}
        assert checkable - {code.statement for code in self.held} == set(), "never judged"
        assert set(expected) - self.held - self.reached == set(), "no longer reached"


@pytest.fixture
def evidence(request):
    return Evidence({id_ for mark in request.node.iter_markers("statement") for id_ in mark.args})
