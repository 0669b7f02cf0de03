"""Deterministic expander routing, after Chang, Huang and Su."""
