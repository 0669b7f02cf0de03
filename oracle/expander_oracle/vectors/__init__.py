"""Small cases with right and wrong answers, for testing a checker or a reader in any language.

Every answer and expectation is worked out from the definitions. None comes from running the
reference or the checkers.
"""

from expander_oracle.vectors.catalogue import all_vectors, write_vectors
from expander_oracle.vectors.vector import Vector

__all__ = ["Vector", "all_vectors", "write_vectors"]
