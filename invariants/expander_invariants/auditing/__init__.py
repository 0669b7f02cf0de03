"""Judging a whole run from its trace."""
