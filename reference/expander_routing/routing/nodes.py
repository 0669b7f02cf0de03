"""What each node holds once it is preprocessed."""

from collections.abc import Mapping

from attrs import Factory, frozen

from expander_routing.congest.tokens import Token
from expander_routing.graphs.paths import Schedule
from expander_routing.hierarchy.sites import Site
from expander_routing.records.quantities import FractionalMatching, Load, PartIndex, Vertex
from expander_routing.shuffler.cluster_graph import ClusterGraph
from expander_routing.sorting.sort import Sorter


@frozen(eq=False)
class Stage:
    """One matching of the shuffler: its paths, its fractional matching m, and its portals.

    `portals[i][j]` is P_ij in ID order, and `path_at` gives each portal's path in `schedule`.
    """

    schedule: Schedule
    m: FractionalMatching
    portals: tuple[Mapping[PartIndex, tuple[Vertex, ...]], ...]
    path_at: Mapping[Vertex, int]


@frozen(eq=False)
class DispersedDummies:
    """Dummies after their pass through the shuffler, part by part, and when that pass ran."""

    held: list[list[Token]]
    during: range


@frozen(eq=False)
class Leaf:
    """A leaf, ready for Task 2."""

    site: Site
    sorter: Sorter


@frozen(eq=False)
class Internal:
    """An internal node, ready for Tasks 2 and 3. `dummies` memorises their passes, by load."""

    site: Site
    y: ClusterGraph
    stages: tuple[Stage, ...]
    parts: tuple["Prepared", ...]
    dummies: dict[Load, DispersedDummies] = Factory(dict)


@frozen(eq=False)
class Prepared:
    """A node that can route to X_best and sort on X*."""

    node: Leaf | Internal
    sorter: Sorter
