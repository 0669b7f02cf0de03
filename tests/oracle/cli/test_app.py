import tomllib
from pathlib import Path

from tests.oracle.cases.support import command


def test_the_version_is_the_distributions():
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text())["project"]
    outcome = command("--version")
    assert (outcome.status, outcome.out) == (0, f"expander-routing {project['version']}\n")
