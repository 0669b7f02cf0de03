"""The paper's chains of inequalities, one obligation for each printed step."""
