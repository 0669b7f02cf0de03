"""File formats, the command line, and conformance testing."""
