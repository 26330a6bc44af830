"""The method ``histories``: the proved checker and the plain one must give the same verdicts."""

import copy
import json
import random
from collections import Counter
from pathlib import Path

import pytest
from random_histories import RandomProof, claiming, least_worth
from two_checkers import agreed, error_after_change, places, proved_export, proved_instead

from switchbound import worst
from switchbound.verify.checker import verify_document

pytestmark = pytest.mark.tools

SAMPLES = Path(__file__).parents[2] / "samples"
VERSIONS = [1, 2]
JUNK = [None, True, "1", "2/2", "1/2", "", [], {}, [[]], 1.0, 0, 1, 2, -1, 2**62, -(2**62), 10**400]
WORDS = ["first", "last", "switches", "earliest", "majority", "minority", "any", "given", "never"]
NEW_KEYS = {"anchor": 0, "count": 1, "node": 0, "split": "first", "demands": [], "remark": ""}
NEW_KEYS |= {"last": {}, "fineness": 1}


@pytest.fixture(scope="module")
def sample():
    """A tree of the finder's, with every sort of split. The other parts are left to counting."""
    document = json.loads((SAMPLES / "1" / "worst.json").read_text())
    for part in document["parts"]:
        if part["method"] != "histories":
            part |= {"method": "counting", "upper": len(document["edges"])}
    document["claim"]["upper"] = str(sum(part["upper"] for part in document["parts"]))
    return document


def tight(coq, document):
    """The document, claiming just what its tree proves."""
    return claiming(document, proved_instead(coq(document)) or 0)


@pytest.mark.parametrize("version", VERSIONS)
def test_deep_random_trees_prove_the_same_bound(coq, version):
    bounds = set()
    for seed in range(200):
        document = tight(coq, RandomProof(seed, version).document())
        upper = int(document["claim"]["upper"])
        verdict = coq(document)
        assert verdict.valid, (seed, verdict.detail)
        # The plain checker is slower, so it is asked only once, in a way that shows its bound.
        plain = verify_document(claiming(document, 0))
        assert (0 if plain.valid else proved_instead(plain)) == upper, (seed, plain.detail)
        bounds.add(upper)
    assert sum(bound > 1000 for bound in bounds) > 130  # so the deepest leaf had a run


def mutated(document, chance):
    """A copy with one change."""
    document = json.loads(json.dumps(document))
    part = next(part for part in document["parts"] if part["method"] == "histories")
    step = chance.choice(part["tree"])
    network = {
        k: document[k] for k in ("edges", "weights", "thresholds", "stubborn") if k in document
    }
    holder, key = chance.choice(
        chance.choice(
            [
                [(document, key) for key in document],
                [(part, key) for key in part],
                [(part["tree"], k) for k in range(len(part["tree"]))],
                [(step, key) for key in step],
                [place for place in places(network) if place[0] is not network],
                list(places(part.get("demands") or step)),
                list(places(step.get("last") or step)),
                *[list(places(step))] * 3,
            ]
        )
    )
    old = holder[key]
    how = chance.choice(["nudge"] * 5 + ["junk", "junk", "drop", "add"])
    if how == "drop":
        del holder[key]
    elif how == "add" and isinstance(holder, list):
        holder.insert(key, copy.deepcopy(old))
    elif how == "add":
        key = chance.choice(list(NEW_KEYS))
        holder[key] = NEW_KEYS[key]
    elif how == "nudge" and type(old) is int:
        holder[key] = chance.choice([old - 1, old + 1, old - 1, old + 1, -old, 2 * old, str(old)])
    elif how == "nudge" and type(old) is str:
        holder[key] = chance.choice(WORDS)
    elif how == "nudge" and type(old) is list:
        chance.shuffle(old)
    else:
        holder[key] = chance.choice(JUNK)
    return document


def verdicts_on_mutations(coq, document, seed, turns):
    chance = random.Random(seed)
    assert agreed(coq, document).valid
    for _ in range(turns):
        yield agreed(coq, mutated(document, chance))


@pytest.mark.parametrize("version", VERSIONS)
def test_mutations_of_random_trees_get_the_same_verdict(coq, version):
    verdicts = []
    for seed in range(60):
        document = tight(coq, RandomProof(seed, version).document(most_levels=4))
        verdicts += verdicts_on_mutations(coq, document, seed, 40)
    assert sum(verdict.valid for verdict in verdicts) > 200
    for reason in ("pays too little", "a loop in the history", "proves only", "without a proof"):
        assert any(reason in verdict.detail for verdict in verdicts), reason


@pytest.mark.parametrize("version", VERSIONS)
def test_mutations_of_the_sample_get_the_same_verdict(coq, sample, version):
    document = sample | {"format": f"switchbound/{version}"}
    outcomes = Counter(verdict.valid for verdict in verdicts_on_mutations(coq, document, 0, 500))
    assert min(outcomes[True], outcomes[False]) > 25


def test_mutations_of_the_sample_with_last_tolls_get_the_same_verdict(coq):
    document = json.loads((SAMPLES / "2" / "network-worst-last-tolls.json").read_text())
    outcomes = Counter(verdict.valid for verdict in verdicts_on_mutations(coq, document, 0, 500))
    assert min(outcomes[True], outcomes[False]) > 25


@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize("colours", [None, [v % 3 % 2 for v in range(60)]])
def test_both_accept_what_the_finder_writes(coq, process, colours):
    answer = worst("ba:60,2,1", "1/3", process=process, colours=colours, certificate=True)
    verdict = agreed(coq, answer.certificate.document())
    assert verdict.valid and verdict.detail.endswith("upper bound by histories")


def test_a_demand_is_accepted_just_if_every_set_of_edges_meets_it(coq):
    outcomes = Counter()
    for seed in range(400):
        proof = RandomProof(seed, 2)
        if proof.demands is None:
            continue
        chance = random.Random(seed)
        weights = proof.weights_at(0)
        least = chance.randint(1, 6)
        worths = [chance.randint(0, least) for _ in weights]
        need = chance.randint(-1, sum(weights) + 1)
        proof.demands[0].append([need, least, *worths])
        found = least_worth(weights, worths, need)
        follows = found is None or found >= least
        verdict = coq(claiming(proof.document(most_levels=0), 10**9))
        assert verdict.valid if follows else "does not follow" in verdict.detail, seed
        outcomes[follows] += 1
    assert min(outcomes[True], outcomes[False]) > 50


def test_an_exported_tree_compiles_and_a_smaller_bound_does_not(coq, tmp_path):
    proofs = (RandomProof(seed, 2) for seed in range(100))
    proof = next(p for p in proofs if p.depth == 1 and p.n > 3 and p.demands)
    document = tight(coq, proof.document(most_levels=4))
    assert any("last" in step for step in document["parts"][0]["tree"])
    upper = int(document["claim"]["upper"])
    path = proved_export(document, tmp_path)
    # The bound stands in the statement, in the document's claim and in its part.
    assert "is_ok" in error_after_change(path, rf"\b{upper}\b", str(upper - 1), 3)
