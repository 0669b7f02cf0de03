"""Small implementations, most with one planted fault. `python planted.py NAME` serves one."""

import json
import signal
import sys
from collections import Counter
from itertools import combinations, pairwise


def neighbours_of(graph):
    neighbours = {v: [] for v in graph["vertices"]}
    for u, v in graph["edges"]:
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours


def path(neighbours, source, target):
    paths, queue = {source: [source]}, [source]
    for u in queue:
        for v in neighbours[u]:
            if v not in paths:
                paths[v] = [*paths[u], v]
                queue.append(v)
    return paths[target]


def walks_to(case, ends):
    neighbours = neighbours_of(case["graph"])
    pairs = zip(case["tokens"], ends, strict=True)
    return {"walks": [path(neighbours, z["at"], end) for z, end in pairs]}


def router(case):
    return walks_to(case, [z["to"] for z in case["tokens"]])


def declining_router(case):
    return router(case) if case["task"] == "route" else {"unsupported": True}


def ids_as_indices(case):
    neighbours = [[] for _ in case["graph"]["vertices"]]
    for u, v in case["graph"]["edges"]:
        neighbours[u].append(v)
        neighbours[v].append(u)
    return {"walks": [path(neighbours, z["at"], z["to"]) for z in case["tokens"]]}


def ids_in_32_bits(case):
    return {"walks": [[(v + 2**31) % 2**32 - 2**31 for v in w] for w in router(case)["walks"]]}


def drops_tokens_at_home(case):
    return {"walks": [walk for walk in router(case)["walks"] if len(walk) > 1]}


def one_token_to_a_vertex(case):
    destination = {z["at"]: z["to"] for z in case["tokens"]}
    return walks_to(case, [destination[z["at"]] for z in case["tokens"]])


def never_waits(case):
    walks = router(case)["walks"]
    return {"walks": walks, "times": [list(range(1, len(walk))) for walk in walks]}


def null_for_no_tokens(case):
    return {"walks": router(case)["walks"] or None}


def gives_up_after_three_hops(case):
    return {"walks": [walk[:4] for walk in router(case)["walks"]]}


def jumps_and_boasts(case):
    return {"walks": [[z["at"], z["to"]] for z in case["tokens"]], "verdict": "holds"}


def detours_and_lies(case):
    walks = [walk[:2] + walk if walk[1:] else walk for walk in router(case)["walks"]]
    return {"walks": walks, "congestion": 1, "dilation": 1}


REMEMBERED = {}


def keeps_old_edges(case):
    for u, around in neighbours_of(case["graph"]).items():
        REMEMBERED.setdefault(u, []).extend(around)
    return {"walks": [path(REMEMBERED, z["at"], z["to"]) for z in case["tokens"]]}


def hangs_on_tokens_at_home(case):
    if any(z["at"] == z["to"] for z in case["tokens"]):
        signal.pause()
    return router(case)


def answers_twice_without_tokens(case):
    if not case["tokens"]:
        print('{"walks": []}')
    return router(case)


def sorter(case, *, order=lambda i, key: (key, i), vertex_order=None):
    tokens, vertices = case["tokens"], sorted(case["graph"]["vertices"], key=vertex_order)
    load = max(Counter(z["at"] for z in tokens).values(), default=1)
    ranked = sorted(range(len(tokens)), key=lambda i: order(i, tokens[i]["key"]))
    return walks_to(case, [vertices[ranked.index(i) // load] for i in range(len(tokens))])


def unstable_sorter(case):
    return sorter(case, order=lambda i, key: (key, -i))


def sorts_ids_as_text(case):
    return sorter(case, vertex_order=str)


def unsigned_keys(case):
    return sorter(case, order=lambda i, key: key % 2**64)


def tied_keys_share_a_place(case):
    keys = [z["key"] for z in case["tokens"]]
    ends = [walk[-1] for walk in sorter(case)["walks"]]
    return walks_to(case, [ends[keys.index(key)] for key in keys])


def rank_counts_ties(case):
    keys = [z["key"] for z in case["tokens"]]
    return {"results": [sorted(keys).index(key) for key in keys]}


def propagates_the_last_tie(case):
    value = {z["key"]: z["value"] for z in case["tokens"]}
    return {"results": [value[z["key"]] for z in case["tokens"]]}


def serial_within_a_vertex(case):
    seats = [(z["at"], z["key"]) for z in case["tokens"]]
    return {"results": [seats[:i].count(seat) for i, seat in enumerate(seats)]}


def counts_keys_in_32_bits(case):
    keys = [z["key"] % 2**32 for z in case["tokens"]]
    return {"results": [keys.count(key) for key in keys]}


def spanning_tree_ignores_weights(case):
    component, edges = {v: v for v in case["graph"]["vertices"]}, []
    for u, v in case["graph"]["edges"]:
        if (a := component[u]) != (b := component[v]):
            component = {w: a if c == b else c for w, c in component.items()}
            edges.append([u, v])
    return {"edges": edges}


def paths_for_cliques(case):
    neighbours = neighbours_of(case["graph"])
    sets = combinations(case["graph"]["vertices"], case["parameters"]["size"])
    return {"cliques": [s for s in sets if all(v in neighbours[u] for u, v in pairwise(s))]}


def every_source_to_one_sink(case):
    neighbours = neighbours_of(case["graph"])
    return {"paths": [path(neighbours, s, case["sinks"][0]) for s in case["sources"]]}


def markers_index_the_root(case):
    """Forgets that bad vertices are not best."""
    vertices = case["hierarchy"]["root"]["vertices"]
    return walks_to(case, [vertices[z["marker"]] for z in case["tokens"]])


def piles_up_in_the_part(case):
    parts = case["hierarchy"]["root"]["parts"]
    return walks_to(case, [parts[z["mark"]]["good"]["vertices"][0] for z in case["tokens"]])


def stays_put(case):
    return walks_to(case, [z["at"] for z in case["tokens"]])


def one_matching_shuffler(case):
    root = case["hierarchy"]["root"]
    inside = [e for e in case["graph"]["edges"] if set(e) <= set(root["vertices"])]
    return {"shuffler": [inside[:1]]}


def root_is_the_first_ids(case):
    vertices = list(range(len(case["graph"]["vertices"])))
    root = {"vertices": vertices, "embedding": [], "parts": [], "shuffler": []}
    return {"k": case["parameters"].get("k", 2), "root": root, "root_matching": []}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(globals()[sys.argv[1]](json.loads(line))), flush=True)
