"""Write api.md, the reference of the public names, from their docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from pathlib import Path

from switchbound.support.files import write_text
from switchbound.support.result import Certified, Result

MODULES = [
    "switchbound",
    "switchbound.properties",
    "switchbound.formats",
    "switchbound.search",
    "switchbound.sweeps",
    "switchbound.verify.claims",
    "switchbound.verify.coq",
]
# Each topic lists its main functions first, then its other functions, and then its classes.
TOPICS = {
    "Runs on one graph": """graph simulate worst switchable load_run worst_case
        Graph Rule Run Rounds Worst WorstTime Certificate""",
    "Upper bounds": """bound theorem_bound program exponent lambda_from_mu
        Bound OpenProgram Exponent Enclosure""",
    "Gadgets and constructions": """gadget try_gadget gadget_table build lower_bound
        Gadget LosslessGadget Trial GadgetTable Construction LowerBound Pair Wiring""",
    "Series and sweeps": """series_lambda series_growth series_runs sweep_graphs sweep_pairs
        LambdaSeries GrowthSeries RunSeries GraphSweep PairSweep""",
    "Conjectures": "hunt sweep_conjecture Hunt ConjectureSweep",
    "Testing a simulator": """check_simulator check_case check_law no_run_beats process_machine
        graphs colourings lambdas runs tower_runs pairs Case Law LawReport""",
    "Checking documents and proofs": """verify_file verify_document verify_with_coq export_coq
        check report claim check_proofs coq_is_installed theorems
        Verdict Suite Outcome Evidence ProofReport RuleAgreement Theorem""",
    "Figures, tables and files": """plot write_table read_graph read_graphs write_graph read_colours
        attribute_colours write_colours read_schedule decode_graph6 encode_graph6 graph6_lines""",
    "Errors": """SwitchboundError InputError LimitError UndecidedError CheckError NoOptimumError
        SwitchboundWarning""",
    "Other names": "warm_up",
    "The steps of the paper's proof": """cps_of_run check_cps relax check_relaxed_cps potential
        compare_potential dipartitions dicut degree_class responsibilities relaxed_systems
        tower_systems CPS RelaxedCPS Violation""",
}
_INTRODUCTION = """\
<!-- Written by `make docs` from the docstrings: edit those, not this page. -->
# API reference

The examples assume `import switchbound as sb`. A name such as `properties.graphs` is imported from
`switchbound.properties`. Every answer has `to_json()`, `rows()` for its table, and
`plot(path, ax=…)` if it has a figure. One with a certificate also has `document()` and
`save(path)`.
"""
_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)


def public_objects() -> dict[str, dict[str, object]]:
    """For each module, the functions and classes that no earlier module exports."""
    seen = set()
    found: dict[str, dict[str, object]] = {}
    for module_name in MODULES:
        module = import_module(module_name)
        for name in sorted(module.__all__, key=lambda name: (name[0].isupper(), name)):
            value = getattr(module, name)
            if (inspect.isclass(value) or inspect.isfunction(value)) and value not in seen:
                seen.add(value)
                found.setdefault(module_name, {})[name] = value
    return found


def _call(name: str, function: object) -> str:
    """The signature without its annotations, which the parameters' texts explain better."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name not in ("self", "cls")
    ]
    return name + re.sub(r"<[^>]*>", "…", str(inspect.Signature(parameters)))


def _prose(text: str) -> str:
    return text.strip().replace("``", "`")


def _one_line(text: str) -> str:
    return " ".join(_prose(text).split())


def _section(title: str, body: str) -> str:
    if title == "Examples":
        return f"```pycon\n{body.strip()}\n```"
    entries = re.findall(r"^(\S.*)\n((?:(?: +.*)?\n)*)", body + "\n", re.MULTILINE)
    if title != "Parameters" and not all(text.strip() for _, text in entries):
        return f"**{title}.** {_prose(body)}"
    lines = [f"- `{head.partition(' :')[0]}`: {_one_line(text)}" for head, text in entries]
    heading = "" if title == "Parameters" else f"**{title}**\n\n"
    return heading + "\n".join(lines)


def _members(cls: type) -> Iterator[str]:
    common = {*vars(Result), *vars(Certified)}
    for name, member in vars(cls).items():
        if name.startswith("_") or name in common:
            continue
        if isinstance(member, property | cached_property):
            heading = name
        elif isinstance(member, classmethod | staticmethod) or inspect.isfunction(member):
            heading = _call(name, getattr(cls, name))
        else:
            continue
        summary = (inspect.getdoc(getattr(cls, name)) or "").partition("\n\n")[0]
        yield f"- `.{heading}`: {_one_line(summary)}"


def _heading(name: str, value: object) -> str:
    return name if inspect.isfunction(value) else f"class {name}"


def _link(text: str, heading: str) -> str:
    anchor = re.sub(r"[^\w ]", "", heading).lower().replace(" ", "-")
    return f"[{text}](#{anchor})"


def _entry(name: str, value: object) -> Iterator[str]:
    yield f"### {_heading(name, value)}"
    if inspect.isfunction(value):
        yield "```py\n" + textwrap.fill(_call(name, value), 96, subsequent_indent="    ") + "\n```"
    definition, *rest = _SECTION.split(inspect.getdoc(value) or "")
    yield _prose(definition)
    sections = dict(zip(rest[::2], rest[1::2], strict=True))
    examples = sections.pop("Examples", "")
    for title, body in sections.items():
        yield _section(title, body)
    if inspect.isclass(value):
        yield "\n".join(_members(value))
    yield _section("Examples", examples)


def _by_topic() -> dict[str, dict[str, object]]:
    """The public objects under their names within the package. Unlisted ones are "Other names"."""
    left = {
        f"{module_name}.{name}".removeprefix("switchbound."): value
        for module_name, objects in public_objects().items()
        for name, value in objects.items()
    }
    topics: dict[str, dict[str, object]] = {title: {} for title in TOPICS}
    for title, names in TOPICS.items():
        for name in names.split():
            paths = [path for path in left if path.split(".")[-1] == name]
            if not paths:
                raise SystemExit(f"{name} is listed twice, or is not public")
            topics[title].update({path: left.pop(path) for path in paths})
    topics["Other names"].update(left)
    return topics


def page() -> str:
    """The whole reference."""
    topics = _by_topic()
    contents = ["| Topic | Functions and classes |", "|---|---|"]
    for title, objects in topics.items():
        links = (_link(name, _heading(name, value)) for name, value in objects.items())
        contents.append(f"| {_link(title, title)} | {', '.join(links)} |")
    parts = [_INTRODUCTION.strip(), "\n".join(contents)]
    for title, objects in topics.items():
        parts.append(f"## {title}")
        for name, value in objects.items():
            parts.extend(_entry(name, value))
    return "\n\n".join(part for part in parts if part) + "\n"


if __name__ == "__main__":
    write_text(Path(__file__).with_name("api.md"), page())
