import pytest
from hypothesis import given
from hypothesis import strategies as st

from expander_routing.sorting.merge_split import run_network
from expander_routing.sorting.network import bitonic_layers, comparators


def by_definition(wires, capacity, starts):
    """Each comparator sorts its two blocks together, and splits them after `capacity` tokens."""
    blocks = [[z for z, start in enumerate(starts) if start == w] for w in range(wires)]
    history = [list(starts)]
    for mask in bitonic_layers(wires):
        for upper, lower in comparators(wires, mask):
            both = sorted(blocks[upper] + blocks[lower])
            blocks[lower], blocks[upper] = both[:capacity], both[capacity:]
        wire_of = {z: w for w, block in enumerate(blocks) for z in block}
        history.append([wire_of[z] for z in range(len(starts))])
    return history


@pytest.mark.statement("§C sorting network")
@pytest.mark.parametrize("tokens", [(0, 47), (48, 120)], ids=["plain", "kernel"])
@given(st.data())
def test_the_network_runs_as_defined_and_sorts(tokens, data):
    count, capacity = data.draw(st.integers(*tokens)), data.draw(st.integers(1, 5))
    wires = max(1, -(-count // capacity)) + data.draw(st.integers(0, 20))
    starts = data.draw(st.permutations(list(range(wires)) * capacity))[:count]
    history = run_network(bitonic_layers(wires), capacity, starts).tolist()
    assert history == by_definition(wires, capacity, starts)
    assert history[-1] == [z // capacity for z in range(count)]


def test_wires_beyond_sixteen_bits_are_kept():
    history = run_network(bitonic_layers(70_000), 1, range(69_999, 69_899, -1))
    assert history[0].tolist() == list(range(69_999, 69_899, -1))
    assert history[-1].tolist() == list(range(100))
