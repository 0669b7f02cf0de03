"""Cases to report on, and a page read back as a tree."""

import json
from functools import cache
from html.parser import HTMLParser
from random import Random
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder

from expander_invariants.strategies.hierarchies import build_around
from expander_invariants.strategies.outlines import Outline
from expander_oracle.cases import Case, Parameters, case_json
from expander_oracle.vectors import all_vectors
from tests.oracle.cases.support import command


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder = TreeBuilder()

    def handle_starttag(self, tag, attrs):
        self.builder.start(tag, dict(attrs))
        if tag in ("meta", "br"):
            self.builder.end(tag)

    def handle_endtag(self, tag):
        assert self.builder.end(tag).tag == tag

    def handle_data(self, data):
        self.builder.data(data)


class Page(NamedTuple):
    status: int
    html: str
    root: Element

    def part(self, name):
        return self.root.find(f".//section[@id='{name}']")

    @property
    def verdicts(self):
        return [strong.text for strong in self.root.findall(".//header//strong")]


def report(case, *options):
    value = case_json(case) if isinstance(case, Case) else case
    status, html, err = command("report", "-", "-o", "-", *options, stdin=value)
    assert status != 2, err
    reader = _Reader()
    reader.feed(html)
    return Page(status, html, reader.builder.close())


def text(element):
    return " ".join("".join(element.itertext()).split())


def having(element, kind):
    """The elements of a class."""
    return [e for e in element.iter() if kind in e.get("class", "").split()]


def tables(element):
    return [
        [[int(cell.text) for cell in row.findall("td")] for row in table.findall("tr")[1:]]
        for table in having(element, "counts")
    ]


def vector(name):
    [found] = [v for v in all_vectors() if v.file_name == f"{name}.json"]
    return json.loads(json.dumps(case_json(found.case)))


@cache
def two_levels():
    """40 vertices: 4 outside W, and bad nodes on both levels. Tokens reverse the IDs."""
    inner = Outline(16, 4, (Outline(6, 2, ()), Outline(8, 0, ())))
    outline = Outline(36, 4, (Outline(13, 3, ()), inner))
    built = build_around(range(40), 2, outline, Random(1))
    return Case(
        "route",
        built.graph,
        tokens=tuple((v, 39 - v) for v in range(40)),
        hierarchy=built.hierarchy,
        parameters=Parameters(profile="tight"),
    )
