import pytest

from expander_oracle import read_graph


@pytest.fixture(scope="session")
def save(tmp_path_factory):
    """Writes text or bytes, exactly as given, and returns the path."""
    folder = tmp_path_factory.mktemp("files")

    def save(content, name="graph.txt"):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def read(save):
    return lambda content, name="graph.txt", **options: read_graph(save(content, name), **options)
