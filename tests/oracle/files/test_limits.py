import gzip

import pytest

from expander_oracle.files import limits
from expander_oracle.files.errors import FileError
from expander_oracle.files.text import decode, read_text

HUGE = 10**12


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.graph", f"{HUGE} 1\n2\n1\n"),
        ("a.graph", f"2 {HUGE}\n2\n1\n"),
        ("a.col", f"p edge {HUGE} 1\ne 1 2\n"),
        ("a.col", f"p edge {limits.MAX_VERTICES + 1} 0\n"),
        ("a.mtx", f"%%MatrixMarket matrix coordinate pattern general\n{HUGE} {HUGE} 1\n1 2\n"),
        ("a.mtx", f"%%MatrixMarket matrix array real general\n{HUGE} {HUGE}\n1\n"),
        ("a.txt", f"# Nodes: {HUGE} Edges: 1\n1 2\n"),
        ("a.txt", f"% sym unweighted\n% 1 {HUGE} {HUGE}\n1 2\n"),
        ("a.topology", f"|V|={HUGE}\n|E|=1\n0 1\n"),
        ("a.g6", "~~~~~~~~\n"),
        ("a.s6", ":~~~~~~~~\n"),
    ],
)
def test_a_header_that_claims_too_much(read, name, text):
    with pytest.raises(FileError, match=r"line \d: the header claims .*; the limit is"):
        read(text, name)


@pytest.mark.parametrize(
    ("limit", "value", "text"),
    [
        ("MAX_VERTICES", 4, "1 2\n7 8\n"),
        ("MAX_EDGES", 3, "1 2\n2 3\n3 1\n"),
        ("MAX_EDGES", 6, "C~\n"),
        ("MAX_BYTES", 4, "1 2\n"),
    ],
)
def test_both_sides_of_a_limit(read, monkeypatch, limit, value, text):
    monkeypatch.setattr(limits, limit, value)
    assert read(text).graph.edges
    monkeypatch.setattr(limits, limit, value - 1)
    with pytest.raises(FileError, match="limit"):
        read(text)


def test_an_integer_with_too_many_digits(read):
    with pytest.raises(FileError, match="5,000 digits; the limit is 100"):
        read("9" * 5000 + " 1\n", "a.graph")


@pytest.mark.parametrize(
    "nested",
    [
        lambda depth: "graph [ node [ id 1 ] " + "a [ " * (depth - 1) + "] " * depth,
        lambda depth: (
            '<graphml><graph><node id="1"/>'
            + "<data>" * (depth - 2)
            + "</data>" * (depth - 2)
            + "</graph></graphml>"
        ),
    ],
)
def test_nesting(read, nested):
    assert read(nested(limits.MAX_NESTING)).graph.vertices == (1,)
    for depth in (limits.MAX_NESTING + 1, 100_000):
        with pytest.raises(FileError, match="nested deeper than the limit"):
            read(nested(depth))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_entities_are_never_expanded(read, save, encoding):
    doubling = "".join(f'<!ENTITY e{i + 1} "&e{i};&e{i};">' for i in range(40))
    external = f'<!ENTITY e40 SYSTEM "{save("x", "other.txt").as_uri()}">'
    for entities in (f'<!ENTITY e0 "x">{doubling}', external):
        text = (
            f'<!DOCTYPE graphml [{entities}]><graphml><graph><node id="&e40;"/></graph></graphml>'
        )
        with pytest.raises(FileError, match="XML entities"):
            read(text.encode(encoding))


def test_an_entity_from_an_unread_dtd_is_not_dropped_from_a_name(read):
    doctype = '<!DOCTYPE graphml SYSTEM "graphml.dtd">\n'
    text = doctype + '<graphml><graph><node id="a{}"/></graph></graphml>'
    assert read(text.format("&amp;&#233;")).labels == ("a&é",)
    with pytest.raises(FileError, match=r"line 2: .*entit"):
        read(text.format("&eacute;"))


def test_a_gzip_bomb_is_refused_long_before_its_end():
    with pytest.raises(FileError, match="expands beyond the limit"):
        decode(gzip.compress(b"0 1\n" * 2**18) * 10_000)


def test_a_small_file_may_be_packed_as_tightly_as_it_likes():
    assert len(decode(gzip.compress(b"0" * 2**22))) == 2**22


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"1 2\n" * 9, mtime=0)[:-9], "cut short"),
        (gzip.compress(b"1 2\n", mtime=0)[:-8] + bytes(8), "damaged"),
        (gzip.compress(gzip.compress(b"1 2\n", mtime=0), mtime=0), "gzip inside gzip"),
        (b"PK\x03\x04rest", "zip archive or a workbook"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"one\r\ntwo\r\ncaf\xe9", "line 3: byte 0xE9 is not UTF-8"),
        ("1 2\n3".encode("utf-16")[:-1], "line 2: .* is not UTF-16"),
        (b"1 2\n3 4\n\0", "line 3: a NUL byte"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bytes_that_are_not_text(data, message):
    with pytest.raises(FileError, match=message):
        decode(data)


def test_paths_that_are_not_files(tmp_path):
    with pytest.raises(FileError, match="absent: no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(FileError, match="a directory"):
        read_text(tmp_path)
