"""The routers that §1.2 and §1.3 compare against, and a lower bound for all of them."""

from expander_routing.baselines.lower_bound import least_rounds
from expander_routing.baselines.meet_in_the_middle import MeetInTheMiddle
from expander_routing.baselines.pair_by_pair import PairByPair
from expander_routing.baselines.random_hierarchy import RandomHierarchy
from expander_routing.baselines.shortest_paths import ShortestPaths

__all__ = ["MeetInTheMiddle", "PairByPair", "RandomHierarchy", "ShortestPaths", "least_rounds"]
