import json
from contextlib import suppress
from pathlib import Path
from typing import get_args

import pytest

from expander_oracle.cases import Parameters, case_json, judge, parse_case, read_case, write_case
from expander_oracle.cases.records import TaskName
from expander_oracle.cases.tasks import TASKS
from expander_oracle.cases.writing import case_text
from expander_routing.errors import InputError
from tests.oracle.cases.support import ABSENT, ROUTE, edited, places, sample, violated

STORED = sorted((Path(__file__).parent / "format1").glob("*.json"))


def test_the_fields_of_a_case():
    case = parse_case(edited(ROUTE, "parameters", {"k": 2.0, "load": 3, "leaf_size": None}))
    assert case.graph.edges == ((3, 8), (8, 20))
    assert case.tokens == ((3, 20), (8, 8))
    assert case.parameters == Parameters(k=2, load=3)
    assert type(case.parameters.k) is int
    assert case.answer == ROUTE["answer"]


def test_every_task_is_in_the_table():
    assert tuple(TASKS) == get_args(TaskName)


@pytest.mark.parametrize("task", TASKS)
def test_a_case_survives_its_file(task, tmp_path):
    value = {**sample(task), "comment": {"by": "ünïcode \ud800"}}
    assert case_json(parse_case(value)) == value
    write_case(parse_case(value), tmp_path / "case.json")
    assert read_case(tmp_path / "case.json") == parse_case(value)


def test_labels_and_weights_follow_their_vertices_and_edges_into_order():
    graph = {"vertices": [9, 1, 4], "edges": [[9, 4], [4, 1]], "labels": ["nine", "one", "four"]}
    case = parse_case({"format": 1, "task": "mst", "graph": graph, "weights": [94, 14]})
    assert case_text(case) == (
        '{"format": 1,\n "task": "mst",\n'
        ' "graph": {"vertices":[1,4,9],"edges":[[1,4],[4,9]],"labels":["one","four","nine"]},\n'
        ' "parameters": {},\n "weights": [14,94]}\n'
    )


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_stored_files_of_format_1_keep_their_meaning(path):
    expected = json.loads(path.read_text())["expected"]["code"]
    assert violated(judge(read_case(path))) == ([expected] if expected else [])


def test_a_file_of_each_task_is_stored():
    assert {read_case(path).task for path in STORED} == set(TASKS)


REFUSALS = [
    ("route", "format", 2, "format 2 is newer than this release"),
    ("route", "format", True, "format must be an integer, but is true"),
    ("route", "format", 0, "format must be at least 1"),
    ("route", "format", ABSENT, "format is missing"),
    ("route", "task", "rout", "task must be one of route, sort,"),
    ("route", "graph.vertices", [], "graph.vertices is empty"),
    ("route", "graph.vertices.1", -8, "graph.vertices[1] must be at least 0, but is -8"),
    ("route", "graph.vertices.2", 3, "graph.vertices[2] repeats graph.vertices[0]"),
    ("route", "graph.vertices.0", "3", "graph.vertices[0] must be an integer, but is the string"),
    ("route", "graph.vertices.0", 2.0**53, "graph.vertices[0] must be written in plain digits"),
    ("route", "graph.edges.1", [8, 8], "graph.edges[1] is a loop at 8"),
    ("route", "graph.edges.1", [8, 3], "graph.edges[1] repeats graph.edges[0]"),
    ("route", "graph.edges.1", [8, 21], "graph.edges[1] names the unknown vertex 21"),
    ("route", "graph.edges.1", [8, 20, 5], "graph.edges[1] must list 2 vertices, but lists 3"),
    ("route", "graph.edges.1.0", 8.5, "graph.edges[1][0] must be an integer, but is 8.5"),
    ("route", "graph.edges", [[3, 8]], "disconnected: it has 2 components"),
    ("route", "graph.labels", ["a"], "graph.labels needs 3 entries"),
    ("route", "graph.labels", ["a", "b", 3], "graph.labels[2] must be a string"),
    ("route", "graph.lables", ["a", "b", "c"], "did you mean 'labels'?"),
    ("route", "tokens", ABSENT, "tokens is missing"),
    ("route", "tokens.1", [8, 8], "tokens[1] must be an object, but is a list"),
    ("route", "tokens.1", {"at": 8, "dest": 8}, "tokens[1].to is missing; found 'at', 'dest'"),
    ("route", "tokens.1.to", False, "tokens[1].to must be an integer, but is false"),
    ("route", "tokens.1.to", 9, "tokens[1].to names the unknown vertex 9"),
    ("route", "tokens.0.at", 9, "tokens[0].at names the unknown vertex 9"),
    ("route", "parameters.k", 1, "parameters.k must be at least 2"),
    ("route", "parameters.k", 4, "parameters.k is 4, above the graph's 3 vertices"),
    ("route", "parameters", {"k": 2, "epsilon": 0.5}, "both k and epsilon"),
    ("route", "parameters.epsilon", 1, "parameters.epsilon must be strictly between 0 and 1"),
    ("route", "parameters.psi", float("nan"), "parameters.psi must be a number"),
    ("route", "parameters.load", 0, "parameters.load must be at least 1"),
    ("route", "parameters.split", 1, "parameters.split must be true or false"),
    ("route", "parameters.profile", "fast", "parameters.profile must be one of paper, tight"),
    ("route", "parameters.leafSize", 4, "did you mean 'leaf_size'?"),
    ("route", "parameters.L", 4, "unknown key 'L'; route takes k, "),
    ("route", "parameters.size", 3, "parameters.size does not apply to route"),
    ("route", "load", 2, "load belongs inside parameters"),
    ("route", "times", [[1, 2], []], "times belongs inside answer"),
    ("route", "weights", [1, 2], "weights does not apply to the task route"),
    ("route", "heirarchy", {}, "did you mean 'hierarchy'?"),
    ("route", "hierarchy", {"k": 2, "root": {}}, "hierarchy.root.vertices is missing"),
    ("sort", "tokens.0.key", 1.5, "tokens[0].key must be an integer"),
    ("rank", "parameters.load", 1, "2 tokens start at vertex 0, but parameters.load = 1 allows 1"),
    ("propagate", "tokens.2.value", ABSENT, "tokens[2].value is missing"),
    ("hierarchy", "parameters.split", True, "parameters.split does not apply to hierarchy"),
    ("mst", "weights", [1], "weights needs 5 entries, one for each edge, not 1"),
    ("mst", "weights.3", "0.5", "weights[3] must be a number"),
    ("mst", "graph.vertices", [1, 2, 3, 4, 5], "disconnected"),
    ("cliques", "parameters", {"k": 3}, "parameters.size is missing"),
    ("matching", "parameters", {}, "parameters.psi is missing"),
    ("matching", "sinks", [5], "there are 2 sources, but only 1 sinks"),
    ("matching", "sinks", [5, 1], "must be disjoint sets, but list 1 2 times"),
    ("matching", "sinks.1", 7, "sinks[1] names the unknown vertex 7"),
    ("task2", "tokens.1.marker", 7, "tokens[1].marker is 7, but the root's best vertices are"),
    ("task2", "tokens.1.at", 90, "tokens[1].at is 90, which is outside hierarchy.root"),
    ("task2", "parameters.k", 3, "parameters.k is 3, but hierarchy.k is 2"),
    ("task2", "parameters.leaf_size", 3, "parameters.leaf_size does not apply to task2"),
    ("task2", "hierarchy", ABSENT, "hierarchy is missing"),
    ("task2", "hierarchy.root_matching", [], "hierarchy: the root matching does not start"),
    ("task2", "hierarchy.root.parts.1.good.embedding.0.1", None, "good.embedding[0][1] must be"),
    (
        "task3",
        "tokens.0.mark",
        -1,
        "tokens[0].mark is -1, but the root's parts are numbered 0 to 1",
    ),
    ("task3", "hierarchy.root.parts", [], "hierarchy.root.parts is empty"),
    ("dispersal", "hierarchy.root.shuffler", [], "hierarchy.root.shuffler is empty"),
    (
        "dispersal",
        "parameters",
        {},
        "does not reach the potential 1/(9n³) under the profile 'paper'",
    ),
]


@pytest.mark.parametrize(("task", "path", "value", "cause"), REFUSALS)
def test_unusable_input_is_refused_with_its_path(task, path, value, cause):
    with pytest.raises(InputError) as refusal:
        parse_case(edited(sample(task), path, value))
    assert cause in str(refusal.value)


def test_a_newer_format_is_named_before_anything_else_is_read():
    with pytest.raises(InputError, match="format 7 is newer"):
        parse_case({"format": 7, "task": "teleport"})


@pytest.mark.parametrize("spelling", ["params", "paramters", "Parameters", "parameter"])
def test_misspelt_parameters_are_not_ignored(spelling):
    with pytest.raises(InputError, match="did you mean 'parameters'"):
        parse_case({**edited(ROUTE, "parameters", ABSENT), spelling: {"load": 1}})


@pytest.mark.parametrize(
    ("task", "tokens", "parameters", "cause"),
    [
        ("route", [(3, 8), (3, 20)], {}, "2 tokens start at vertex 3"),
        ("route", [(3, 8), (20, 8)], {}, "2 tokens end at vertex 8"),
        ("route", [(8, 8)] * 3, {"split": True}, "3 tokens start at vertex 8"),
        ("task2", [(10, 4), (20, 4)], {}, "2 tokens have the marker 4"),
        ("task3", [(v, 1) for v in range(10, 60, 10)], {}, "5 tokens have the mark 1"),
    ],
)
def test_the_last_token_breaks_a_load_of_one(task, tokens, parameters, cause):
    listed = [dict(zip(TASKS[task].token, token, strict=True)) for token in tokens]
    value = {**sample(task), "parameters": {**parameters, "load": 1}}
    assert len(parse_case({**value, "tokens": listed[:-1]}).tokens) == len(tokens) - 1
    with pytest.raises(InputError, match=cause):
        parse_case({**value, "tokens": listed})


@pytest.mark.parametrize("task", TASKS)
def test_mangled_input_is_read_or_refused_and_never_crashes(task):
    value = sample(task)
    for path in places(edited(value, "answer", ABSENT)):
        for junk in (ABSENT, None, -1, 10**30, "x", [], [[]], {}):
            with suppress(InputError):
                case = parse_case(edited(value, path, junk))
                assert parse_case(case_json(case)) == case
