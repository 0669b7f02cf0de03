"""Frozen records shared by the algorithms and their checkers. No algorithm lives here."""
