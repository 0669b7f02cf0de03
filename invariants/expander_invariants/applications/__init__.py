"""Checkers for the corollaries, Appendices E and F, and the CONGEST replay."""

from expander_invariants.applications.cliques import check_cliques
from expander_invariants.applications.general_graphs import (
    check_labels,
    check_load_guess,
    check_split_route,
)
from expander_invariants.applications.mst import check_mst
from expander_invariants.applications.reductions import check_routing_calls, check_sorting_calls
from expander_invariants.applications.replay import check_replay
from expander_invariants.applications.split import check_split

__all__ = [
    "check_cliques",
    "check_labels",
    "check_load_guess",
    "check_mst",
    "check_replay",
    "check_routing_calls",
    "check_sorting_calls",
    "check_split",
    "check_split_route",
]
