"""No public name, parameter, member, flag, JSON key or claim id of a release is ever lost."""

import copy
import json
from pathlib import Path

import pytest
from released.surface import losses, surface

RELEASES = sorted((Path(__file__).parent / "released").glob("*.json"))
FIRST = json.loads(RELEASES[0].read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", RELEASES, ids=lambda path: path.stem)
def test_nothing_released_is_lost(path):
    released = json.loads(path.read_text(encoding="utf-8"))
    current = surface(released["exports"], released["command_lines"])
    assert list(losses(released, current)) == []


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
