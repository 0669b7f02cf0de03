"""Results as Markdown tables."""

from collections.abc import Iterator, Sequence

Row = Sequence[object]

TARGET_HEADINGS = ("Measurement", "Measured", "Target", "Met")


def print_table(rows: Iterator[Row]) -> None:
    """The first row is the heading. Each row is printed as soon as it is measured."""
    for index, row in enumerate(rows):
        print(f"| {' | '.join(map(str, row))} |", flush=True)
        if index == 0:
            print("|---" * len(row) + "|")


def against(name: str, measured: float, unit: str, most: float | None = None) -> Row:
    """A figure beside the most that it may be."""
    figure = f"{measured:,.0f}{unit}" if measured >= 100 else f"{measured:.3g}{unit}"
    if most is None:
        return name, figure, "", ""
    return name, figure, f"{most:,g}{unit}", "yes" if measured <= most else "**no**"


def rounded(rounds: int) -> str:
    return f"{rounds:,}" if rounds < 10**5 else f"{rounds:.2e}".replace("e+0", "e").replace("+", "")
