"""Independent checkers for the paper's statements."""
