import csv
import io

import pytest

from expander_oracle import read_graph
from expander_oracle.files.errors import FileError


def test_published_files_give_their_recorded_counts(shared):
    with open(shared / "graphs" / "SOURCES.tsv", encoding="utf-8") as table:
        sources = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert sources
    for source in sources:
        file = read_graph(shared / "graphs" / source["file"])
        counts = {
            "vertices": len(file.graph.vertices),
            "edges": len(file.graph.edges),
            "max_degree": max(map(len, file.graph.neighbours.values())),
            "components": file.components,
            "loops": file.loops_dropped,
        }
        assert counts == {key: int(source[key]) for key in counts}, source["file"]


def test_loops_and_repeats_are_counted_and_a_loops_vertex_stays(read):
    file = read("1 2\n2 1\n1 2\n7 7\n")
    assert (file.graph.vertices, file.graph.edges) == ((1, 2, 7), ((1, 2),))
    assert (file.components, file.loops_dropped, file.edges_merged) == (2, 1, 2)
    assert file.notes == (
        "dropped 1 loop",
        "merged 2 repeated edges (1 listed in the other direction)",
    )


def test_the_largest_component_keeps_its_ids_and_labels(read):
    file = read("a c\nb d\nd e\n", largest_component=True)
    assert (file.graph.vertices, file.labels) == ((1, 3, 4), ("b", "d", "e"))
    assert (file.graph.edges, file.components) == (((1, 3), (3, 4)), 1)
    assert file.notes[-1] == "kept the largest of 2 components, dropping 2 vertices and 1 edge"


def test_of_equal_components_the_one_with_the_least_id_stays(read):
    assert read("8 9\n5 20\n", largest_component=True).graph.vertices == (5, 20)


def test_the_format_option_outranks_the_extension(read):
    assert read("1 2\n2 3\n", "a.graph", format="edgelist").graph.edges == ((1, 2), (2, 3))
    assert read("3 3\n2 3\n1 3\n1 2\n", "a.csv", format="metis").graph.vertices == (1, 2, 3)
    with pytest.raises(FileError, match="unknown format 'dot'"):
        read("1 2\n", format="dot")


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("4 6\r\n".encode("utf-16"))))
    assert read_graph("-").graph.edges == ((4, 6),)
