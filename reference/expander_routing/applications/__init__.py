"""Corollaries 1.2 to 1.4, and Appendix F's reductions between routing and sorting."""

from expander_routing.applications.cliques import Cliques, list_cliques
from expander_routing.applications.comparison_sort import (
    ExpanderSorter,
    SortsByComparison,
    TracedSort,
)
from expander_routing.applications.mst import SpanningTree, minimum_spanning_tree
from expander_routing.applications.route_by_sorting import (
    RouteByBlackBoxSort,
    RouteByComparisonSort,
)
from expander_routing.applications.single_instance import route_once
from expander_routing.applications.sort_by_routing import SortByRouting

__all__ = [
    "Cliques",
    "ExpanderSorter",
    "RouteByBlackBoxSort",
    "RouteByComparisonSort",
    "SortByRouting",
    "SortsByComparison",
    "SpanningTree",
    "TracedSort",
    "list_cliques",
    "minimum_spanning_tree",
    "route_once",
]
