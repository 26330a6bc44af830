"""``python -m switchbound.verify.coq``: check the proofs, and report their axioms."""

import argparse
import json
import sys
from collections.abc import Iterator, Sequence

from ...support.errors import InputError, UndecidedError
from ...support.result import printable
from . import STANDARD_AXIOMS, ProofReport, check_proofs

# The exit codes are those of the ``switchbound`` command.
_CODE_OF_STATUS = {"proved": 0, "failed": 1, "unknown": 3}
_BAD_INPUT = 2
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the check, print the report, and return the exit code."""
    options = _parser().parse_args(arguments)
    try:
        report = check_proofs(
            options.only or None,
            coqchk=options.coqchk,
            seed=options.seed,
            time_limit=options.time_limit,
            progress=_show_progress if sys.stderr.isatty() else None,
        )
    except (InputError, UndecidedError) as error:
        code = _BAD_INPUT if isinstance(error, InputError) else _CODE_OF_STATUS["unknown"]
        print(f"error: {printable(error)}", file=sys.stderr)
        if options.json:
            print(json.dumps({"error": str(error), "exit_code": code}))
        return code
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return _INTERRUPTED
    if options.json:
        print(json.dumps(report.to_json()))
    else:
        print("\n".join(map(printable, describe(report))))
    return _CODE_OF_STATUS[report.status]


def describe(report: ProofReport) -> Iterator[str]:
    """The lines of the report, with the answer first."""
    proved = sum(verdict.status == "proved" for verdict in report.verdicts)
    checkers = f"Coq {report.version}" + (" and coqchk" if report.coqchk else "")
    yield f"{report.status}: {checkers} accepted {proved} of {len(report.verdicts)} theorems"
    yield ""
    width = max(len(verdict.theorem.id) for verdict in report.verdicts)
    for verdict in report.verdicts:
        paper = ", ".join(verdict.theorem.paper)
        yield f"  {verdict.status:8} {verdict.theorem.id:{width}}  {paper}".rstrip()
    if report.axioms:
        yield ""
        yield "Axioms:"
    for axiom in report.axioms:
        yield f"  {axiom}: {STANDARD_AXIOMS.get(axiom, 'NOT ALLOWED')}"
    reasons = [*report.rejected, *report.unfinished]
    reasons += [verdict.reason for verdict in report.verdicts]
    if report.rule is not None:
        reasons.append(report.rule.reason)
        yield ""
        yield f"Coq's rule against the toolkit's: {report.rule.status}"
        if report.rule.scope:
            yield f"  {report.rule.scope}"
    for reason in dict.fromkeys(filter(None, reasons)):
        yield ""
        yield reason


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m switchbound.verify.coq",
        description="Have Coq check the proofs that ship with switchbound, and report the axioms.",
    )
    parser.add_argument("only", nargs="*", metavar="ID", help="the theorems (default: all)")
    parser.add_argument("--coqchk", action="store_true", help="also run the independent checker")
    parser.add_argument("--seed", type=int, default=0, help="for the comparison of the rules")
    parser.add_argument("--time-limit", type=float, metavar="S", help="stop after S seconds")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    return parser


def _show_progress(done: int, total: int | None) -> None:
    """Write over one line, and leave it blank at the end."""
    line = f"compiled {done} of {total} files"
    print(" " * len(line) if done == total else line, end="\r", file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main())
