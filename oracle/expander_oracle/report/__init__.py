"""One self-contained HTML page about a case: its answer judged, and the reference's run drawn."""
