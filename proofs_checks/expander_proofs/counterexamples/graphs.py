"""Counterexamples to §2 to §4 and Appendix A."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise

from expander_proofs.engine.arguments import Counterexample, Step, fails
from expander_routing.statements import statement

Edges = Sequence[tuple[int, int]]


def boundary(side: Sequence[int], edges: Edges) -> int:
    return sum((u in side) != (v in side) for u, v in edges)


def sparsity(size: int, edges: Edges) -> Fraction:
    """Ψ of the graph on 0, …, size − 1, over all cuts."""
    return min(
        Fraction(boundary(side, edges), count)
        for count in range(1, size // 2 + 1)
        for side in combinations(range(size), count)
    )


def _complete(size: int) -> Edges:
    return list(combinations(range(size), 2))


@statement("§2 volume and boundary")
def boundary_of_pairs() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        path = list(pairwise(range(4)))
        found = sparsity(4, path if repaired else _complete(4))
        # Removing the middle edge parts two vertices from two.
        return None if found <= Fraction(1, 2) else f"the path on 4 vertices gets sparsity {found}"

    yield fails("δ(S), taken as all pairs across S, measures a cut", Counterexample(run), erratum=2)


@statement("§2 embedding composition")
def composed_paths() -> Iterator[Step]:
    # f maps the edge 0–2 to the path 0–1–2, and g routes both of its edges through vertex 3.
    inner, outer = (0, 1, 2), {(0, 1): (0, 3, 1), (2, 1): (2, 3, 1)}

    def compose(orient: bool) -> list[tuple[int, int]]:
        hops: list[tuple[int, int]] = []
        for u, v in pairwise(inner):
            image = outer.get((u, v)) or outer[v, u][:: -1 if orient else 1]
            hops += pairwise(image)
        return hops

    def joined(repaired: bool) -> str | None:
        hops = compose(orient=repaired)
        broken = any(first[1] != second[0] for first, second in pairwise(hops))
        return f"the hops {hops} do not join up" if broken else None

    def counted(repaired: bool) -> str | None:
        crossings = Counter(frozenset(hop) for hop in compose(orient=True))
        needed = max(crossings.values())
        congestion = max(Counter(crossings if repaired else set(crossings)).values())
        if congestion >= needed:
            return None
        return f"the walk 0–3–1–3–2 has congestion {congestion}, but uses an edge {needed} times"

    yield fails("the images of a path's edges, as stored, form a path", Counterexample(joined), 3)
    yield fails("counting the paths on an edge counts its uses", Counterexample(counted), 3)


@statement("Lemma 2.3")
def contract_of_the_matching() -> Iterator[Step]:
    def saturates(repaired: bool) -> str | None:
        edges, source_side = [(0, 1), (2, 3)], (0, 1)
        stranded = boundary(source_side, edges) == 0
        cut = source_side if stranded else ()
        if stranded and not (repaired and cut):
            return "no path joins the source 0 to the sink 2 in the graph with edges 0–1 and 2–3"
        return None

    def in_range(repaired: bool) -> str | None:
        expansion = sparsity(4, _complete(4))
        psi = (min(expansion, Fraction(1)) if repaired else expansion) / 2
        return None if psi < 1 else f"Ψ(K4) = {expansion}, so ψ = {psi}"

    yield fails("S is saturated whether or not a cut is returned", Counterexample(saturates), 4)
    yield fails("the callers' ψ = Ψ/2 is below 1", Counterexample(in_range), erratum=4)


@statement("Definition 3.7")
def ratio_over_all_nodes() -> Iterator[Step]:
    # Size, best vertices, and whether the node is good: a root with two parts, then their children.
    nodes = [(8, 6, True), (4, 4, True), (2, 2, True), (2, 0, False)]

    def run(repaired: bool) -> str | None:
        try:
            max(Fraction(size, best) for size, best, good in nodes if good or not repaired)
        except ZeroDivisionError:
            return "a bad node of 2 vertices has no best vertex, so its ratio is 2/0"
        return None

    yield fails("ρ_best is defined as a maximum over all nodes", Counterexample(run), erratum=6)


@statement("Definition 4.2")
def promise_of_task_2() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        # Two parts of 4 vertices. The second has 2 bad ones, so ρ_best = 8/6.
        part, part_of_best, load = 4, (0, 0, 0, 0, 1, 1), 3
        per_marker = load if repaired else load * 2 * part // len(part_of_best)
        marks = Counter(j for j in part_of_best for _ in range(per_marker))
        assert marks.total() <= load * 2 * part, "the tokens fit at L to a vertex"
        if marks[0] <= load * part:
            return None
        return (
            f"with L = {load} and ρ = 4/3, {per_marker} tokens for each of 4 best vertices "
            f"make {marks[0]} with one mark, and Task 3 admits {load * part}"
        )

    yield fails("an instance of Task 2 yields an instance of Task 3", Counterexample(run), 8)


@statement("Property 3.1")
def host_of_the_paths() -> Iterator[Step]:
    # A triangle X survives; the base graph also has vertex 3, which is dropped.
    base, survivors, path = [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3)], {0, 1, 2}, (0, 3, 1)

    def run(repaired: bool) -> str | None:
        host = {frozenset(edge) for edge in base if repaired or set(edge) <= survivors}
        if all(frozenset(hop) in host for hop in pairwise(path)):
            return None
        return f"the path {path} joins two vertices of X = {sorted(survivors)}, but leaves H_X"

    yield fails(
        "a path of the base graph between vertices of X lies in H_X (this refutes the inference; "
        "whether the cited algorithm returns such a path is not settled)",
        Counterexample(run),
        erratum=34,
    )
