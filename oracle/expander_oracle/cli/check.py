"""The `check` command."""

import gc
import json
from typing import Annotated

import typer

from expander_oracle.cli.terminal import say
from expander_oracle.files.errors import counted, in_file
from expander_routing.errors import InputError


def check(
    path: Annotated[
        str, typer.Argument(metavar="CASE", help="A case with an answer, or - for standard input.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Judge anyone's answer to a case."""
    from expander_invariants.findings import overall_verdict
    from expander_oracle.cases.judging import assess
    from expander_oracle.cases.reading import read_case
    from expander_oracle.cli.findings import exit_status, finding_json, print_findings

    # JSON has no cycles, so the collector would only scan millions of hops again and again.
    gc.disable()
    try:
        case = read_case(path)
        with in_file(path):
            if case.answer is None:
                raise InputError(
                    "answer is missing, so there is nothing to check; `solve` adds one"
                )
        assessment = assess(case)
    finally:
        gc.enable()
    findings, quality = assessment.findings, assessment.quality
    if as_json:
        result = {
            "verdict": overall_verdict(findings).value,
            "task": case.task,
            "congestion": quality.congestion if quality else None,
            "dilation": quality.dilation if quality else None,
            "findings": list(map(finding_json, findings)),
        }
        say(json.dumps(result))
    else:
        vertices = counted(len(case.graph.vertices), "vertex", "vertices")
        tokens = f", {counted(len(case.tokens), 'token')}" if case.tokens else ""
        say(f"{case.task}: {vertices}, {counted(len(case.graph.edges), 'edge')}{tokens}")
        if quality:
            say(f"congestion {quality.congestion:,}, dilation {quality.dilation:,}")
        say()
        print_findings(findings)
    raise typer.Exit(exit_status(findings))
