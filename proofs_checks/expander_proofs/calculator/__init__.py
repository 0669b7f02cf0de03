"""The paper's bounds and size assumptions as numbers, for one n and ε."""
