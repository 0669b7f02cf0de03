"""Checkers for the corollaries, Appendices E and F, and the CONGEST replay."""

from expander_invariants.applications.cliques import check_cliques
from expander_invariants.applications.mst import check_mst

__all__ = ["check_cliques", "check_mst"]
