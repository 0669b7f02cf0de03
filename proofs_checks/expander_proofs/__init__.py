"""Machine-checked recurrences, inequalities and counterexamples."""

# The commands `prove` and `bounds` are this package's interface.
__all__: list[str] = []
