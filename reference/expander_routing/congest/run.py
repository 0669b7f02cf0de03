"""The state of one execution: the preprocessing, or one query."""

from collections.abc import Iterable
from itertools import count

from expander_routing.congest.meter import Meter
from expander_routing.congest.tokens import Token
from expander_routing.records.options import PrimitivesBy, Profile
from expander_routing.records.quantities import Vertex
from expander_routing.records.trace import Observer, Progress


class Run(Meter):
    """A meter, the options in force, and the source of tokens.

    A recording run keeps every token and takes no shortcut, so that it can be replayed.
    """

    def __init__(
        self,
        profile: Profile = "paper",
        primitives: PrimitivesBy = "definition",
        observer: Observer | None = None,
        *,
        recording: bool = False,
    ) -> None:
        super().__init__()
        self.profile = profile
        self.primitives = primitives
        self.observer = observer
        self.recording = recording
        self.recorded: list[Token] = []
        self._names = count()

    def create(self, vertices: Iterable[Vertex]) -> list[Token]:
        """A new token at each of the vertices."""
        tokens = [Token(next(self._names), v, v) for v in vertices]
        if self.recording:
            self.recorded += tokens
        return tokens

    def progress(self, work: str, done: int, total: int) -> None:
        if self.observer:
            self.observer(Progress(work, done, total))
