"""Evaluates the recurrences at the nodes of a run, with the run's own qualities and λ.

The coefficients come from stored paths and token positions, never from the rounds charged.
"""

from collections import Counter
from functools import cache

from sympy import Rational

from expander_invariants import measure_walks
from expander_proofs.costs import recurrences as data
from expander_proofs.costs.recurrences import RECURRENCES, Cost
from expander_proofs.symbols import L, lam
from expander_routing.records import trace


def one_token_each(paths):
    """Fact 2.2's congestion × dilation, which is at most Q²/4."""
    quality = measure_walks(paths)
    return quality.congestion * quality.dilation


def fullest(configuration):
    return max(Counter(configuration.vertices).values(), default=0)


def count_best(node):
    return sum(count_best(part.good) for part in node.parts) if node.parts else len(node.vertices)


class Measured:
    """`changes` replaces coefficients at every node."""

    def __init__(self, events, delegates, changes=None):
        self.events = events
        [self.ready] = self.of(trace.HierarchyReady)
        self.nodes, self.coefficients = {}, {}
        hierarchy = self.ready.hierarchy
        root_edges = [e for e in self.ready.graph.edges if set(e) <= set(hierarchy.root.vertices)]
        joint = (*root_edges, *hierarchy.root_matching)
        self._measure((), hierarchy.root, hierarchy.root_matching, joint, len(root_edges), 1)
        self.coefficients[()][data.delivery] = one_token_each(delegates) * self.root_round
        for each in self.coefficients.values():
            each.update(changes or {})
        self.bound = cache(self._bound)

    def of(self, kind, address=None):
        return [e for e in self.events if isinstance(e, kind) and address in (None, _node(e))]

    def spent(self):
        """Each (cost, node, load, rounds) that the run reported."""
        costs = {
            trace.Sorted: Cost.SORT,
            trace.Dispersed: Cost.DISPERSE,
            trace.Task3Solved: Cost.TASK_3,
            trace.Task2Solved: Cost.TASK_2,
        }
        found = {(cost, e.node, e.load, e.rounds) for k, cost in costs.items() for e in self.of(k)}
        found |= {(Cost.PRE_SORT, e.node, 1, e.rounds) for e in self.of(trace.NodePrepared)}
        for e in self.of(trace.Task1Solved):
            found.add((Cost.TASK_1_BY_RANK if e.by_rank else Cost.TASK_1, (), e.load, e.rounds))
        return sorted(found)

    def exceeded(self):
        """The costs that were above their bound somewhere."""
        return {c for c, node, load, rounds in self.spent() if rounds > self.bound(c, node, load)}

    def _bound(self, cost, address, load):
        parts = [(*address, i) for i in range(len(self.nodes[address].parts))]
        terms = RECURRENCES[cost].internal if parts else RECURRENCES[cost].leaf
        point = {s: Rational(value) for s, value in {**self.coefficients[address], L: load}.items()}

        def value(call):
            at = parts if call.on_parts else [address]
            return max(self.bound(call.cost, each, call.load.xreplace(point)) for each in at)

        return terms.total(value).xreplace(point)

    def _measure(self, address, node, matching, joint, edges, parent_round):
        """`joint` embeds the node's H* with its siblings', and `edges` counts those of H_X."""
        [prepared] = self.of(trace.NodePrepared, address)
        one_round = parent_round * max(1, one_token_each(joint))
        if not address:
            self.root_round = one_round
        below = [path for part in node.parts for path in (*part.good.embedding, *part.matching)]
        parts = []
        for i, part in enumerate(node.parts):
            own = len({frozenset((path[0], path[-1])) for path in part.good.embedding})
            parts.append(
                self._measure((*address, i), part.good, part.matching, below, own, one_round)
            )

        def most(symbol):
            return max((part[symbol] for part in parts), default=0)

        def pipelined(words):
            return 2 * (words + prepared.tree_depth) * one_round

        piles = [
            Rational(fullest(step.after), e.load)
            for e in self.of(trace.Dispersed, address)
            for step in e.steps
        ]
        dummies = max(
            (e.dummies_per_vertex // e.load for e in self.of(trace.Task3Solved, address)), default=2
        )
        wires = count_best(node)
        self.nodes[address] = node
        self.coefficients[address] = {
            lam: len(node.shuffler),
            data.reroute: 0,
            data.c: -(-(len(node.vertices) + len(matching)) // wires),
            data.layers: len(set(prepared.layers)),
            data.pile: max([1, *piles]),
            data.dummies: dummies,
            data.attempts: dummies.bit_length() - 1,
            data.crossing: max(map(one_token_each, node.shuffler), default=0) * one_round,
            data.network: 2 * sum(map(one_token_each, prepared.layers)) * one_round,
            data.to_best: one_token_each(prepared.all_to_best) * one_round,
            data.entry: one_round if matching else 0,
            data.descent: most(data.entry),
            data.announce: pipelined(0),
            data.announce_in_parts: most(data.announce),
            data.setup: pipelined(len(parts) or edges + len(matching)),
            # What the games measure. Their cited rounds, and the hierarchy's, are left out.
            data.build: len(node.shuffler) * pipelined(len(parts) ** 2) + most(data.build),
        }
        return self.coefficients[address]


def _node(event):
    return getattr(event, "node", None)
