"""The round recurrences, their solutions, and the theorems that follow."""
