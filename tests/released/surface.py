"""The public surface of the package as plain data, and what a later version has lost of it.

To pin a release, run this file on it and commit the output as ``tests/released/COMMIT.json``.
Only ever add to the command lines, since the newest list is run for all releases.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import pkgutil
import shlex
import tempfile
from importlib import import_module
from pathlib import Path

import typer

import switchbound
from switchbound.cli.commands import app
from switchbound.cli.main import run

# The JSON keys are those that these lines print. They run in order, in one folder with the FILES.
COMMAND_LINES = [
    "check --only E15 rule-forms",
    "check --list",
    "exponent 1/3",
    "graph karate",
    "simulate kite --lambda 1/3 --out run.json",
    "bound path:4 --lambda 1/3",
    "bound path:4 --lambda 1/3 --lp --model relaxed",
    "worst kite --lambda 1/3",
    "gadget 3 5 --all",
    "gadget 7 9",
    "build --lambda 1/3 --levels 2",
    "lower-bound 3/4 --epsilon 1e-2",
    "verify run.json",
    "sweep pairs --max-q 5 --jobs 1",
    "sweep graphs --nodes 3 --lambda 1/3 --jobs 1",
    "report --only E15 --out report.html",
    "graph no-such-file",
    "graph run.json",
    "worst path:5 --lambda 1/3 --certificate worst.json",
    "bound path:4 --lambda 1/3 --model cuts --prove",
    "gadget 3 5 --lossless",
    "gadget 97 99 --lossless",
    "try-gadget 3 5 --shift 5",
    "try-gadget 3 5 --shift 3",
    "try-gadget --sequence (12)(23)(34)(41)",
    "try-gadget 3 5 --wiring stall.txt",
    "gadget-table --max-q 5",
    "build --lambda 1/3 --method blocks --depth 2 --blocks 1",
    "verify worst.json conjecture.py",
    "series lambda path:4",
    "series growth path:N 3 4 5 --lambda 1/3",
    "series runs kite --lambda 1/3 --runs 3",
    "sweep conjecture conjecture.py --nodes 3 --lambda 1/3 --jobs 1",
]
FILES = {
    "conjecture.py": "def conjecture(run):\n    return run.switches < 2\n",
    "stall.txt": "A: A A A A A\n",
}


def parameters(function):
    try:
        signature = inspect.signature(function)
    except ValueError:  # a class that inherits its constructor from C
        return None
    return [
        {"name": p.name, "kind": p.kind.name, "default": default_of(p)}
        for p in signature.parameters.values()
    ]


def default_of(parameter):
    """None if the parameter is required. A default that is no literal is only known to exist."""
    if parameter.default is parameter.empty:
        return None
    if isinstance(parameter.default, str | int | float | tuple | None):
        return repr(parameter.default)
    return "..."


def members(cls):
    names = set(dir(cls))
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    found = {}
    for name in sorted(names):
        if name.startswith("_"):
            continue
        member = getattr(cls, name, None)
        is_method = inspect.isfunction(member) or inspect.ismethod(member)
        found[name] = parameters(member) if is_method else None
    return found


def describe(value):
    if inspect.isclass(value):
        return {"parameters": parameters(value), "members": members(value)}
    return {"parameters": parameters(value) if inspect.isfunction(value) else None, "members": {}}


def exports(module_names):
    found = {}
    for module_name in module_names:
        module = import_module(module_name)
        names = getattr(module, "__all__", ())
        if names:
            found[module_name] = {name: describe(getattr(module, name)) for name in names}
    return found


def flags(command=None, prefix=""):
    """The options of each command, such as ``{"sweep pairs": ["--max-q", ...]}``."""
    command = command or typer.main.get_command(app)
    spellings = [name for option in command.params for name in option.opts]
    found = {prefix: sorted(name for name in spellings if name.startswith("-"))}
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{prefix} {name}".strip())
    return found


def key_paths(value, prefix=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield prefix + key
            yield from key_paths(inner, f"{prefix}{key}.")
    elif isinstance(value, list):
        for inner in value:
            yield from key_paths(inner, prefix)


def printed_json(lines):
    answers = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text, encoding="utf-8")
        for line in lines:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                run([*shlex.split(line), "--json"])
            answers[line] = json.loads(printed.getvalue())
    return answers


def surface(module_names, lines):
    answers = printed_json(lines)
    return {
        "command_lines": list(lines),
        "exports": exports(module_names),
        "flags": flags(),
        "json_keys": {line: sorted(set(key_paths(answer))) for line, answer in answers.items()},
        "claim_ids": sorted(claim["id"] for claim in answers["check --list"]["claims"]),
    }


def broken_calls(name, released, current):
    """The ways in which a call that fitted the released parameters may fail or differ now."""
    if released is None:
        return
    current = current or []
    by_name = {parameter["name"]: parameter for parameter in current}
    for position, old in enumerate(released):
        new = by_name.get(old["name"])
        where = f"{name}({old['name']})"
        if new is None:
            yield f"{where} is gone"
        elif old["kind"] == "POSITIONAL_OR_KEYWORD" and (
            new["kind"] != old["kind"] or current.index(new) != position
        ):
            yield f"{where} has moved"
        elif old["default"] is not None and new["default"] != old["default"]:
            yield f"{where} has another default"
    known = {parameter["name"] for parameter in released}
    for new in current:
        is_required = new["default"] is None and not new["kind"].startswith("VAR_")
        if is_required and new["name"] not in known:
            yield f"{name}({new['name']}) is new and required"


def lost_exports(released, current):
    for module, names in released.items():
        for name, old in names.items():
            where = f"{module}.{name}"
            new = current.get(module, {}).get(name)
            if new is None:
                yield f"{where} is gone"
                continue
            yield from broken_calls(where, old["parameters"], new["parameters"])
            for member, old_parameters in old["members"].items():
                if member in new["members"]:
                    new_parameters = new["members"][member]
                    yield from broken_calls(f"{where}.{member}", old_parameters, new_parameters)
                else:
                    yield f"{where}.{member} is gone"


def losses(released, current):
    """What a program written against ``released`` would miss in ``current``."""
    yield from lost_exports(released["exports"], current["exports"])
    for section in ("flags", "json_keys"):
        for command, names in released[section].items():
            for name in sorted(set(names) - set(current[section].get(command, ()))):
                yield f"{command}: {name} is gone"
    for claim in sorted(set(released["claim_ids"]) - set(current["claim_ids"])):
        yield f"the claim {claim} is gone"


if __name__ == "__main__":
    found = pkgutil.walk_packages(switchbound.__path__, "switchbound.")
    modules = ["switchbound", *(m.name for m in found if not m.name.endswith("__main__"))]
    print(json.dumps(surface(modules, COMMAND_LINES), indent=1, sort_keys=True))
