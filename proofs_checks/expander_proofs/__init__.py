"""Machine-checked recurrences, inequalities and counterexamples."""
