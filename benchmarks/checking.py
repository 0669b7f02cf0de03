"""`check` on five million hops, beside merely parsing them and beside networkx."""

import json
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.instances import expander
from benchmarks.processes import COMMAND, fastest
from benchmarks.tables import TARGET_HEADINGS, Row, against

_HOPS = 5_000_000
_PARSE = "import json, sys; case = json.loads(open(sys.argv[1]).read())"
_NETWORKX = (
    f"{_PARSE}; import networkx as nx; g = nx.Graph(case['graph']['edges']); "
    "assert all(nx.is_path(g, walk) for walk in case['answer']['walks'])"
)


def rows() -> Iterator[Row]:
    yield TARGET_HEADINGS
    for n, tokens in ((1024, 1024), (16_384, 50_000)):
        with TemporaryDirectory() as folder:
            path = str(Path(folder) / "case.json")
            Path(path).write_text(_case(n, tokens))
            check, parse, networkx = fastest(
                [
                    [COMMAND, "check", path],
                    [sys.executable, "-c", _PARSE, path],
                    [sys.executable, "-c", _NETWORKX, path],
                ]
            )
        name = f"{tokens:,} walks on {n:,} vertices"
        yield against(f"{name}: `check`", check.seconds, " s")
        yield against(f"{name}: against `json.loads`", check.seconds / parse.seconds, "×", 3)
        yield against(f"{name}: against `is_path`", check.seconds / networkx.seconds, "×", 1)


def _case(n: int, tokens: int) -> str:
    graph, chance = expander(n), random.Random(1)
    walks = [[graph.vertices[token % n]] for token in range(tokens)]
    for walk in walks:
        for byte in chance.randbytes(-(-_HOPS // tokens)):
            walk.append(graph.neighbours[walk[-1]][byte % 4])
    case = {
        "format": 1,
        "task": "route",
        "graph": {"vertices": graph.vertices, "edges": graph.edges},
        "tokens": [{"at": walk[0], "to": walk[-1]} for walk in walks],
        "answer": {"walks": walks},
    }
    return json.dumps(case, separators=(",", ":"))
