"""The formats of graph files, and how one is recognised."""

import os
import re
from enum import StrEnum

from expander_oracle.files.errors import FileError, FilePath


class GraphFormat(StrEnum):
    EDGELIST = "edgelist"
    CSV = "csv"
    METIS = "metis"
    DIMACS = "dimacs"
    MTX = "mtx"
    GRAPHML = "graphml"
    GML = "gml"
    GRAPH6 = "graph6"
    SPARSE6 = "sparse6"


_EXTENSIONS = {
    GraphFormat.CSV: (".csv", ".tsv"),
    GraphFormat.EDGELIST: (".edges", ".edgelist", ".el", ".topology"),
    GraphFormat.METIS: (".graph", ".metis", ".chaco"),
    GraphFormat.DIMACS: (".dimacs", ".col", ".clq", ".gr"),
    GraphFormat.MTX: (".mtx", ".mm"),
    GraphFormat.GRAPHML: (".graphml",),
    GraphFormat.GML: (".gml",),
    GraphFormat.GRAPH6: (".g6", ".graph6"),
    GraphFormat.SPARSE6: (".s6", ".sparse6"),
}

_LONGEST_PREAMBLE = 1 << 20

# What a file of each format starts with. A signature outranks the extension.
_SIGNATURES = {
    GraphFormat.MTX: r"(?i)%%?MatrixMarket",
    GraphFormat.GRAPHML: r"<(\?xml|!--|!DOCTYPE (?!html)|(\w+:)?graphml)",
    GraphFormat.GML: r'(#.*+\s*+|[A-Za-z]++\s++("[^"]*+"|[\d.]++)\s*+)*graph\s*\[',
    GraphFormat.DIMACS: r"(c\b.*+\s*+)*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d",
    GraphFormat.GRAPH6: r">>graph6<<",
    GraphFormat.SPARSE6: r">>sparse6<<|:[?-~]++\s*+(:|\Z)",
}

# Formats that we do not read, and that might otherwise pass for an edge list.
_FOREIGN = {
    "a Graphviz DOT file": r'(?i)(//.*+\s*+)*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{',
    "a Pajek file": r"(?i)(%.*+\s*+)*\*(vertices|network)\b",
    "a LEDA file": r"(#.*+\s*+)*LEDA\.GRAPH",
    "a UCINET DL file": r"(?i)dl[\s,]+n\s*=",
    "a GDF file": r"nodedef>",
    "a TSPLIB file": r"(NAME|TYPE)\s*:.*\n\s*(COMMENT|TYPE|DIMENSION)\s*:",
    "a web page": r"(?i)<(!DOCTYPE html|html)",
    "JSON": r'\{\s*["}]|\[\s*[\[{]',
}
_FOREIGN_EXTENSIONS = {
    "an adjacency list": (".adjlist", ".adj"),
    "a digraph6 file": (".d6",),
    "a Trivial Graph Format file": (".tgf",),
    "a Cytoscape SIF file": (".sif",),
    "an LGL file": (".lgl",),
}


def detect_format(path: FilePath, text: str) -> GraphFormat:
    """The format by the content's signature, or else by the extension; by default an edge list."""
    content = text.lstrip()
    top = content[:_LONGEST_PREAMBLE]
    for format, signature in _SIGNATURES.items():
        if re.match(signature, top):
            return format
    name = os.fspath(path).lower().removesuffix(".gz")
    for format, extensions in _EXTENSIONS.items():
        if name.endswith(extensions):
            _refuse_foreign(name, top if format is not GraphFormat.GRAPH6 else "")
            return format
    if _is_graph6(content):
        return GraphFormat.GRAPH6
    _refuse_foreign(name, top)
    return GraphFormat.EDGELIST


def _is_graph6(content: str) -> bool:
    """Whether the first line has graph6's alphabet, and the length that its first byte implies."""
    if not re.fullmatch(r"[?-~\s]+", content) or re.search(r"\S[ \t]+\S", content):
        return False
    first = content.split(maxsplit=1)[0]
    n = ord(first[0]) - 63
    return n == 63 or len(first) == 1 + (n * (n - 1) // 2 + 5) // 6


def _refuse_foreign(name: str, content: str) -> None:
    kinds = [kind for kind, signature in _FOREIGN.items() if re.match(signature, content)]
    kinds += [kind for kind, extensions in _FOREIGN_EXTENSIONS.items() if name.endswith(extensions)]
    if kinds:
        raise FileError(
            f"this looks like {kinds[0]}, which is not a supported graph format; convert it, "
            f"or name its format with --format ({', '.join(GraphFormat)})"
        )
