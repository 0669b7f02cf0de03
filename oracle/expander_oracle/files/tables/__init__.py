"""Delimited text, as edge lists and demand files share it."""
