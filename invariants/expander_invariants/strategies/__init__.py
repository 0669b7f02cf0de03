"""Hypothesis strategies for graphs, tokens and hierarchies. None calls the reference."""

from expander_invariants.strategies.graphs import (
    expanders,
    explicit_expanders,
    regular_expanders,
    vertex_ids,
)
from expander_invariants.strategies.hierarchies import DecomposedGraph, hierarchies
from expander_invariants.strategies.outlines import Limit
from expander_invariants.strategies.tokens import DemandKind, demands, keyed_tokens

__all__ = [
    "DecomposedGraph",
    "DemandKind",
    "Limit",
    "demands",
    "expanders",
    "explicit_expanders",
    "hierarchies",
    "keyed_tokens",
    "regular_expanders",
    "vertex_ids",
]
