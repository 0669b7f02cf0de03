"""The graphs that are measured."""

from pathlib import Path

import networkx as nx

from expander_routing import Graph


def expander(n: int) -> Graph:
    """A random 4-regular graph, the same in every run."""
    return Graph.of(range(n), nx.random_regular_graph(4, n, seed=1).edges)


def edge_list(folder: str, n: int) -> str:
    path = Path(folder) / f"{n}.edges"
    path.write_text("".join(f"{u} {v}\n" for u, v in expander(n).edges))
    return str(path)
