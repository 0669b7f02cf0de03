"""Corollaries 1.2 to 1.4, and Appendix F's reductions between routing and sorting."""

from expander_routing.applications.cliques import Cliques, list_cliques
from expander_routing.applications.mst import SpanningTree, minimum_spanning_tree

__all__ = ["Cliques", "SpanningTree", "list_cliques", "minimum_spanning_tree"]
