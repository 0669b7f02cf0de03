"""The index from the paper's statements to code, checks and tests."""
