"""What an obligation is, and how it is decided."""
