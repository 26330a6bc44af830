"""No public name, parameter, member, flag, JSON key or claim id of a release is ever lost."""

import copy
import json
from importlib import import_module
from pathlib import Path

import pytest
from released.surface import COMMAND_LINES, losses, surface

import switchbound
from switchbound import _aliases

RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parent / "released").glob("*.json"))
}
FIRST = RELEASES["eb0b45d"]


def test_nothing_released_is_lost():
    modules = {module for released in RELEASES.values() for module in released["exports"]}
    current = surface(sorted(modules), COMMAND_LINES)
    lost = {commit: list(losses(released, current)) for commit, released in RELEASES.items()}
    assert lost == {commit: [] for commit in RELEASES}


def test_a_public_name_still_imports_from_the_module_that_defined_it():
    from switchbound.model.constructions.wiring import Wiring
    from switchbound.verify.gadgets.trials.attempt import try_gadget

    assert (Wiring, try_gadget) == (switchbound.Wiring, switchbound.try_gadget)
    for old, home in _aliases._HOMES.items():
        assert import_module(old).__doc__ == import_module(home).__doc__


def top(snapshot, name):
    return snapshot["exports"]["switchbound"][name]


REQUIRED = {"name": "extra", "kind": "KEYWORD_ONLY", "default": None}
BREAKS = {
    "switchbound.worst is gone": lambda s: s["exports"]["switchbound"].pop("worst"),
    "switchbound.worst(progress) is gone": lambda s: top(s, "worst")["parameters"].pop(),
    "switchbound.worst(graph) has moved": lambda s: top(s, "worst")["parameters"].reverse(),
    "switchbound.worst(extra) is new and required": (
        lambda s: top(s, "worst")["parameters"].append(REQUIRED)
    ),
    "switchbound.worst(process) has another default": (
        lambda s: top(s, "worst")["parameters"][2].update(default="'minority'")
    ),
    "switchbound.Run.counts is gone": lambda s: top(s, "Run")["members"].pop("counts"),
    "switchbound.Run.save(path) is gone": lambda s: top(s, "Run")["members"]["save"].pop(),
    "bound: --prove is gone": lambda s: s["flags"]["bound"].remove("--prove"),
    "graph karate: isolated is gone": lambda s: s["json_keys"]["graph karate"].remove("isolated"),
    "the claim E7 is gone": lambda s: s["claim_ids"].remove("E7"),
}


@pytest.mark.parametrize("loss", BREAKS)
def test_each_kind_of_loss_is_noticed(loss):
    broken = copy.deepcopy(FIRST)
    BREAKS[loss](broken)
    assert loss in list(losses(FIRST, broken))
