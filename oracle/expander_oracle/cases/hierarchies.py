"""A hierarchy to and from JSON."""

from expander_oracle.cases.values import (
    Members,
    below,
    integer,
    items,
    list_json,
    lists_json,
    member,
    members,
    refuse_misspellings,
    vertex_list,
    vertex_lists,
)
from expander_oracle.files.strict_json import Json
from expander_routing.records.hierarchy import Hierarchy, Node, Part, Shuffler


def parse_hierarchy(value: Json, path: str) -> Hierarchy:
    """Only the shape is checked. An empty list may be left out."""
    fields = _fields(value, path, "k", "root", "root_matching")
    return Hierarchy(
        integer(member(fields, path, "k"), below(path, "k")),
        _node(member(fields, path, "root"), below(path, "root")),
        vertex_lists(*_list(fields, path, "root_matching")),
    )


def parse_shuffler(value: Json, path: str) -> Shuffler:
    return tuple(vertex_lists(step, f"{path}[{q}]") for q, step in enumerate(items(value, path)))


def _node(value: Json, path: str) -> Node:
    fields = _fields(value, path, "vertices", "embedding", "parts", "shuffler")
    parts = items(*_list(fields, path, "parts"))
    return Node(
        vertex_list(member(fields, path, "vertices"), below(path, "vertices")),
        vertex_lists(*_list(fields, path, "embedding")),
        tuple(_part(part, f"{path}.parts[{i}]") for i, part in enumerate(parts)),
        parse_shuffler(*_list(fields, path, "shuffler")),
    )


def _part(value: Json, path: str) -> Part:
    fields = _fields(value, path, "good", "bad", "matching")
    return Part(
        _node(member(fields, path, "good"), below(path, "good")),
        vertex_list(*_list(fields, path, "bad")),
        vertex_lists(*_list(fields, path, "matching")),
    )


def _fields(value: Json, path: str, *known: str) -> Members:
    fields = members(value, path)
    refuse_misspellings(fields, path, known)
    return fields


def _list(fields: Members, path: str, key: str) -> tuple[Json, str]:
    # Go writes an empty slice as null.
    value = fields.get(key)
    return [] if value is None else value, below(path, key)


def hierarchy_json(hierarchy: Hierarchy) -> Members:
    return {
        "k": hierarchy.k,
        "root": _node_json(hierarchy.root),
        "root_matching": lists_json(hierarchy.root_matching),
    }


def shuffler_json(shuffler: Shuffler) -> Json:
    return [lists_json(matching) for matching in shuffler]


def _node_json(node: Node) -> Json:
    return {
        "vertices": list_json(node.vertices),
        "embedding": lists_json(node.embedding),
        "parts": [
            {
                "good": _node_json(part.good),
                "bad": list_json(part.bad),
                "matching": lists_json(part.matching),
            }
            for part in node.parts
        ],
        "shuffler": shuffler_json(node.shuffler),
    }
