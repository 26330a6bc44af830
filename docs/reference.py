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
_INTRODUCTION = """\
<!-- Written by `make docs` from the docstrings: edit those, not this page. -->
# API reference

The examples assume `import switchbound as sb`. Every answer has `to_json()`, `rows()` for its
table, and `plot(path, ax=…)` if it has a figure. One with a certificate also has `document()` and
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


def _entry(name: str, value: object) -> Iterator[str]:
    yield f"### {name}" if inspect.isfunction(value) else f"### class {name}"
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


def page() -> str:
    """The whole reference."""
    parts = [_INTRODUCTION.strip()]
    for module_name, objects in public_objects().items():
        parts.append(f"## In {module_name}")
        links = [
            f"[{name}](#{'class-' if inspect.isclass(value) else ''}{name.lower()})"
            for name, value in objects.items()
        ]
        parts.append(textwrap.fill(" · ".join(links), 120, break_on_hyphens=False))
        for name, value in objects.items():
            parts.extend(_entry(name, value))
    return "\n\n".join(part for part in parts if part) + "\n"


if __name__ == "__main__":
    write_text(Path(__file__).with_name("api.md"), page())
