"""What reading an edge list has to say, and what becomes of a doubt."""

from attrs import Factory, define

from expander_oracle.files.errors import at_line


@define
class Remarks:
    """`insisted`: the user named the format, so a doubt about it is a note and not an error."""

    insisted: bool
    notes: list[str] = Factory(list)

    def doubt(self, line: int, suspicion: str, fix: str) -> None:
        if not self.insisted:
            raise at_line(
                line, f"{suspicion}; {fix}, or pass --format edgelist to read each row as an edge"
            )
        self.notes.append(f"line {line}: {suspicion}; read each row as an edge, as --format says")
