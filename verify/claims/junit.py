"""The outcomes as JUnit XML, for a CI server."""

from xml.etree import ElementTree

from ...support.result import printable
from .outcomes import Outcome, Suite


def _trouble(outcome: Outcome) -> str | None:
    """An undecided claim is an error, not a skip: it must not look like a pass."""
    if outcome.passed:
        return None
    return "failure" if outcome.status == "failed" else "error"


def junit_xml(suite: Suite) -> str:
    """One test case for each claim that was run."""
    troubles = [_trouble(outcome) for outcome in suite.claims]
    root = ElementTree.Element("testsuites")
    group = ElementTree.SubElement(
        root,
        "testsuite",
        name="switchbound",
        tests=str(len(troubles)),
        failures=str(troubles.count("failure")),
        errors=str(troubles.count("error")),
    )
    for outcome, trouble in zip(suite.claims, troubles, strict=True):
        case = ElementTree.SubElement(
            group,
            "testcase",
            name=outcome.id,
            classname=f"switchbound.{outcome.claim.area}",
            time=f"{outcome.seconds:.3f}",
        )
        if trouble:
            message = printable(f"{outcome.status}: {outcome.detail}")
            entry = ElementTree.SubElement(case, trouble, message=message)
            entry.text = printable(outcome.reproduce)
        output = ElementTree.SubElement(case, "system-out")
        output.text = printable(f"{outcome.status}: {outcome.scope}")
    return ElementTree.tostring(root, encoding="unicode") + "\n"
