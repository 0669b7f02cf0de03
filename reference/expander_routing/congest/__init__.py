"""Tokens, moving them along stored paths, and counting the rounds."""
