"""Whether walks, and the rounds given for their hops, are possible in CONGEST."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from attrs import frozen

from expander_invariants import bounds
from expander_invariants.codes import Code
from expander_invariants.findings import Finding
from expander_invariants.judging import Fault, at_most, equal, failed, fault, first, judge
from expander_invariants.shapes import Walks, is_integer_lists, is_lists
from expander_invariants.walks import Quality, arcs_of, dilation, is_long, measure_walks, stray_hops
from expander_routing.records.graph import Graph
from expander_routing.statements import statement

_TIME_CODES = Code.TIMES_SHAPE, Code.TIMES_NOT_RISING, Code.EDGE_OVERLOADED


@frozen
class Movement:
    """The findings on some walks, with their ends and their quality where those can be said."""

    findings: list[Finding]
    ends: list[int] | None = None
    quality: Quality | None = None


@statement("§1 CONGEST")
def follow_walks(
    graph: Graph, starts: Sequence[int], walks: Walks, times: Walks | None = None
) -> Movement:
    """Whether there is one possible walk for each token, from where it starts."""
    findings, quality = _check_hops(graph, walks, times)
    if quality is None:
        return Movement(findings)
    findings.append(equal(Code.WALK_COUNT, "walks, against tokens", len(walks), len(starts)))
    if failed(findings[-1]):
        return Movement(findings, None, quality)
    findings.append(first(Code.WRONG_START, _wrong_starts(starts, walks)))
    return Movement(findings, [int(walk[-1]) for walk in walks] if all(walks) else None, quality)


def check_movement(
    graph: Graph, starts: Sequence[int], walks: Walks, times: Walks | None = None
) -> tuple[list[Finding], list[int] | None]:
    movement = follow_walks(graph, starts, walks, times)
    return movement.findings, movement.ends


@statement("Fact 2.2")
def check_schedule(graph: Graph, walks: Walks, times: Walks) -> list[Finding]:
    """Whether `times`, the round of each hop, schedules the walks within Q² rounds."""
    findings, quality = _check_hops(graph, walks, [] if times is None else times)
    if quality is None or failed(*findings):
        return findings
    last = max((int(rounds[-1]) for rounds in times or () if rounds), default=0)
    bound = bounds.schedule_length(Fraction(quality.congestion), Fraction(quality.dilation))
    return [*findings, at_most(Code.SCHEDULE_TOO_LONG, "the last round", last, bound)]


def _check_hops(
    graph: Graph, walks: Walks, times: Walks | None
) -> tuple[list[Finding], Quality | None]:
    """There is no quality if `walks` cannot be read at all."""
    scheduled = False
    quality = None
    if is_lists(walks) and is_long(walks):
        quality, scheduled = _clear_by_kernel(graph, walks, times)
    if quality is not None:
        edges = judge(Code.NOT_AN_EDGE, None)
    elif is_integer_lists(walks):
        edges = first(Code.NOT_AN_EDGE, stray_hops(arcs_of(graph.edges), walks))
        quality = measure_walks(walks)
    else:
        return [judge(Code.MALFORMED_ANSWER, fault("the walks are not lists of integers"))], None
    findings = [judge(Code.MALFORMED_ANSWER, None), edges]
    if scheduled:
        findings += [judge(code, None) for code in _TIME_CODES]
    elif times is not None:
        findings += _check_times(walks, times)
    return findings, quality


def _clear_by_kernel(
    graph: Graph, walks: Walks, times: Walks | None
) -> tuple[Quality | None, bool]:
    """The quality if every hop is an edge, and whether the times are then a schedule."""
    from expander_invariants import walk_kernel

    arcs = walk_kernel.arcs_taken(graph, walks)
    if arcs is None:
        return None, False
    scheduled = (
        times is not None
        and is_lists(times)
        and not any(_misfits(walks, times))
        and walk_kernel.is_schedule(arcs, times)
    )
    return Quality(walk_kernel.congestion(arcs), dilation(walks)), scheduled


def _check_times(walks: Walks, times: Walks) -> list[Finding]:
    if not is_integer_lists(times):
        return [judge(Code.TIMES_SHAPE, fault("the times are not lists of integers"))]
    shape = first(Code.TIMES_SHAPE, _misfits(walks, times))
    if failed(shape):
        return [shape]
    return [
        shape,
        first(Code.TIMES_NOT_RISING, _early_hops(times)),
        first(Code.EDGE_OVERLOADED, _collisions(walks, times)),
    ]


def _wrong_starts(starts: Sequence[int], walks: Walks) -> Iterator[Fault]:
    for token, (start, walk) in enumerate(zip(starts, walks, strict=True)):
        if not walk or walk[0] != start:
            begins = f"starts at {walk[0]}" if walk else "is empty"
            yield fault(f"token {token} is at {start}, but its walk {begins}", token=token)


def _misfits(walks: Walks, times: Walks) -> Iterator[Fault]:
    if len(times) != len(walks):
        yield fault(f"there are {len(walks)} walks, but {len(times)} lists of times")
    for index, (walk, rounds) in enumerate(zip(walks, times, strict=False)):
        if len(rounds) != len(walk) - 1:
            message = f"walk {index} has {len(walk)} vertices, but {len(rounds)} times"
            yield fault(message, walk=index)


def _early_hops(times: Walks) -> Iterator[Fault]:
    for index, rounds in enumerate(times):
        for hop, (earlier, now) in enumerate(pairwise((0, *rounds))):
            if now <= earlier:
                message = f"hop {hop} of walk {index} is in round {now}, not after {earlier}"
                yield fault(message, walk=index, hop=hop)


def _collisions(walks: Walks, times: Walks) -> Iterator[Fault]:
    user: dict[tuple[int, tuple[int, int]], int] = {}
    for index, (walk, rounds) in enumerate(zip(walks, times, strict=True)):
        for slot in zip(rounds, pairwise(walk), strict=True):
            if user.setdefault(slot, index) != index:
                now, (u, v) = slot
                yield fault(
                    f"round {now}, edge {u}→{v} carries tokens {user[slot]} and {index}",
                    round=int(now),
                    edge=[int(u), int(v)],
                    tokens=[user[slot], index],
                )
