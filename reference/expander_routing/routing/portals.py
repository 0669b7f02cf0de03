"""§6.2: routing the tokens of one part to its portals."""

from collections.abc import Sequence
from itertools import accumulate

from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token
from expander_routing.graphs.paths import Schedule
from expander_routing.records.quantities import Key, Load, PartIndex, Vertex, Walk
from expander_routing.routing.counts import quota
from expander_routing.routing.nodes import Stage
from expander_routing.shuffler.cluster_graph import ClusterGraph, natural_fractional_matching
from expander_routing.sorting.meeting import meet_by_two_sorts
from expander_routing.sorting.primitives import aggregate, serialize
from expander_routing.sorting.sort import Sorter
from expander_routing.statements import statement


@statement("§6.1 portals")
def find_portals(y: ClusterGraph, matching: tuple[Walk, ...]) -> Stage:
    """P_ij, the vertices of X*_i that the matching joins to X*_j."""
    ends = [(path[a], path[b], p) for p, path in enumerate(matching) for a, b in ((0, -1), (-1, 0))]
    portals: list[dict[PartIndex, list[Vertex]]] = [{} for _ in y.parts]
    for v, mate, _ in sorted(ends):
        if y.part_of[v] != y.part_of[mate]:
            portals[y.part_of[v]].setdefault(y.part_of[mate], []).append(v)
    return Stage(
        Schedule(matching),
        natural_fractional_matching(y, matching),
        tuple({j: tuple(group[j]) for j in sorted(group)} for group in portals),
        {v: p for v, _, p in ends},
    )


@statement("§6.2 portal routing")
def route_to_portals(
    run: Run, sorter: Sorter, stage: Stage, i: PartIndex, held: Sequence[Token], load: Load
) -> tuple[list[Token], list[Token]]:
    """Brings ⌊(m_ij/2)·|T_il|⌋ tokens of each mark l to P_ij, spread evenly over its vertices.

    Requires at most L tokens at a vertex of X*_i. Returns those that stay, and those that wait at
    portals. A portal gets at most ⌈|held|/(2n′)⌉ ≤ L tokens.
    """
    portals = stage.portals[i]

    # Each token learns |T_il| and its serial number, and from them its portal group j, if any.
    at = [z.at for z in held]
    marks = [(z.mark,) for z in held]
    counts = aggregate(run, sorter, at, marks, load)
    serials = serialize(run, sorter, at, marks, load)
    limits = {n: list(accumulate(quota(stage.m[i][j], n) for j in portals)) for n in set(counts)}
    staying, leaving, groups = [], [], []
    for z, count, serial in zip(held, counts, serials, strict=True):
        if serial >= limits[count][-1]:
            staying.append(z)
        else:
            leaving.append(z)
            groups.append(
                next(j for j, end in zip(portals, limits[count], strict=True) if serial < end)
            )

    # Within its group, a token takes the portal χ = SID mod |P_ij|.
    at = [z.at for z in leaving]
    serials = serialize(run, sorter, at, [(j,) for j in groups], load)
    keys: list[Key] = [(j, sid % len(portals[j])) for j, sid in zip(groups, serials, strict=True)]

    # Each portal adds a probe with its own key, and so learns σ + 1.
    probes = [v for group in portals.values() for v in group]
    probe_keys: list[Key] = [(j, s) for j, group in portals.items() for s in range(len(group))]
    counts = aggregate(run, sorter, probes + at, probe_keys + keys, Load(load + 1))

    # It creates σ dummies with that key, each of which brings one token back.
    wanted = [p for p in range(len(probes)) if counts[p] > 1 for _ in range(counts[p] - 1)]
    targets, target_keys = [probes[p] for p in wanted], [probe_keys[p] for p in wanted]
    meet_by_two_sorts(run, sorter, leaving, keys, targets, target_keys, load)
    return staying, leaving
