"""Testing another implementation: a program that speaks JSON lines, or a Python function."""
