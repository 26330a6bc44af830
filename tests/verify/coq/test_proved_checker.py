"""The proved checker and the plain one must agree: on runs, classes, exhaustion and programs."""

import json
import random
import re
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import pytest
from networks import mixed
from random_networks import RandomNetwork
from two_checkers import agreed, error_after_change, places, proved_export

import switchbound as sb
from switchbound.verify.checker.fields import Rejected
from switchbound.verify.checker.program_proofs import tree_bound
from switchbound.verify.checker.programs import Model

VERSIONS = [1, 2]
SAMPLES = sorted((Path(__file__).parents[2] / "samples").glob("*/*.json"))
DOCUMENTS = {f"{path.parent.name}/{path.stem}": json.loads(path.read_text()) for path in SAMPLES}
COVERED = ("run", "class-run", "worst", "bound", "lossless-gadget", "gadget-stall")
JUNK = [None, True, False, "", "1", "2/2", "1/0", "-0", "1.", " 1", "1e1", [], {}, [[]], 1.0, 0, 1]
JUNK += [2, -1, 10**30, "é\\", [0, 1], ["1/2", "never"], {"infeasible": []}, {"dual": []}]
WORDS = "majority minority any given basic none never 1/5 1/3 0.5 counting exhaustion run worst"
NEW_KEYS = {"remark": "", "sweep": "", "stable": True, "weights": [], "stubborn": [[0, 1]]}
NEW_KEYS |= {"names": [], "colours": [], "thresholds": []}


def is_covered(document):
    if document.get("model", "cps") != "cps" or document.get("evidence") == "contraction":
        return False
    return document["kind"] in COVERED


def mutated(document, chance):
    """A copy with one change. Each key of the document is as likely as any other to have it."""
    document = json.loads(json.dumps(document))
    holder, key = document, chance.choice(list(document))
    if isinstance(holder[key], dict | list) and holder[key] and chance.random() < 0.9:
        holder, key = chance.choice(list(places(holder[key])))
    old = holder[key]
    how = chance.choice(["nudge"] * 5 + ["junk", "junk", "drop", "add"])
    if how == "drop":
        del holder[key]
    elif how == "add" and isinstance(holder, list):
        holder.insert(key, chance.choice(holder))
    elif how == "add":
        holder.setdefault(*chance.choice(list(NEW_KEYS.items())))
    elif how == "junk":
        holder[key] = chance.choice(JUNK)
    elif type(old) is bool:
        holder[key] = not old
    elif type(old) is int:
        holder[key] = chance.choice([old - 1, old + 1, old ^ 1, -old, str(old)])
    elif type(old) is str and re.fullmatch(r"-?\d+(/\d+)?", old):
        holder[key] = str(Fraction(old) + chance.choice([-1, 1, Fraction(1, 2), Fraction(-1, 7)]))
    elif type(old) is list:
        chance.shuffle(old)
    else:
        holder[key] = chance.choice(WORDS.split())
    return document


def with_its_upper(document):
    """A bound, claiming what the plain checker finds in its tree."""
    try:
        upper = tree_bound(Model(document).program(), document["tree"])
    except Rejected:
        return document
    return document | {"claim": document["claim"] | {"upper": str(upper)}}


def with_one_less(document):
    """A worst case of one part, which now claims less than the truth, beside a shorter run."""
    (part,) = document["parts"]
    less = part["upper"] - 1
    return document | {
        "claim": {"lower": less, "upper": less},
        "schedule": document["schedule"][:less],
        "parts": [part | {"upper": less}],
    }


@pytest.mark.tools
@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_sample_is_valid_if_it_is_covered_and_else_undecided(coq, name):
    verdict = coq(DOCUMENTS[name])
    assert verdict.word == ("valid" if is_covered(DOCUMENTS[name]) else "undecided"), verdict.detail


@pytest.mark.tools
def test_the_sample_of_a_sweep_over_graphs_gets_the_same_verdict():
    path = SAMPLES[0].with_name("sweep-graphs.jsonl")
    verdict = sb.verify_with_coq(path)
    assert verdict.valid and verdict == sb.verify_file(path)


@pytest.mark.tools
@pytest.mark.parametrize("name", ["1/run", "1/worst", "1/bound-lp", "2/network-run"])
def test_only_a_run_of_the_first_format_may_repeat_a_label(coq, name):
    labels = [1, "1", *DOCUMENTS[name]["nodes"][2:]]
    assert agreed(coq, DOCUMENTS[name] | {"nodes": labels}).valid == (name == "1/run")


@pytest.mark.tools
@pytest.mark.parametrize(("order", "code"), [("benevolent", 0), ("random", 0), ("synchronous", 3)])
def test_of_another_order_only_a_run_is_confirmed(shell, order, code):
    sb.worst("kite", "1/3", order=order).save("order.json")
    found, out, _ = shell("verify --coq order.json")
    assert found == code
    assert ("does not cover the kind rounds" if code else "valid: a majority run of") in out


@pytest.mark.tools
@pytest.mark.parametrize(
    "name", [n for n, d in DOCUMENTS.items() if is_covered(d) and "gadget" not in d["kind"]]
)
def test_mutations_of_a_sample_get_the_same_verdict(coq, name):
    chance = random.Random(name)
    outcomes = Counter(agreed(coq, mutated(DOCUMENTS[name], chance)).valid for _ in range(400))
    assert agreed(coq, DOCUMENTS[name])
    assert min(outcomes[True], outcomes[False]) > 10


@pytest.mark.tools
@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("kind", ["run", "worst", "bound"])
def test_random_documents_and_their_mutations_get_the_same_verdict(coq, kind, version):
    originals, mutations = Counter(), Counter()
    for seed in range(150):
        network = RandomNetwork(seed, version, most_nodes=7)
        document = getattr(network, kind)()
        if kind == "bound":
            document = with_its_upper(document)
        originals[agreed(coq, document).valid] += 1
        mutations.update(agreed(coq, mutated(document, network.chance)).valid for _ in range(20))
    assert originals[True] >= (130 if kind == "bound" else 150)
    assert min(mutations[True], mutations[False]) > 200


@pytest.mark.tools
@pytest.mark.parametrize("version", VERSIONS)
def test_exhaustion_proves_the_true_worst_case_and_no_less(coq, version):
    lengths = set()
    for seed in range(400):
        document = RandomNetwork(seed, version, most_nodes=10).worst()
        assert coq(document).valid, seed
        if document["schedule"]:
            assert "has a longer run" in coq(with_one_less(document)).detail, seed
        lengths.add(len(document["schedule"]))
    assert len(lengths) > 10


@pytest.mark.tools
@pytest.mark.parametrize("version", VERSIONS)
def test_both_find_the_same_bound_in_random_multipliers(coq, version):
    """The claim follows each change, so that the arithmetic is compared, and not two refusals."""
    valid = 0
    for seed in range(100):
        network = RandomNetwork(seed, version)
        document = network.bound()
        for _ in range(8):
            change = mutated({"tree": document["tree"]}, network.chance)
            valid += agreed(coq, with_its_upper(document | change)).valid
    assert valid > 200


@pytest.mark.tools
@pytest.mark.parametrize("options", [{"lp": True}, {}, {"prove": True}])
@pytest.mark.parametrize(
    ("name", "lam"), [("path:6", "1/3"), ("star:5", "basic"), ("path:5", "0.123")]
)
def test_both_accept_the_bounds_that_the_finder_writes(coq, name, lam, options):
    assert agreed(coq, sb.bound(name, lam, time_limit=5, **options).document())


@pytest.mark.tools
def test_both_accept_what_worst_writes_for_networks(coq):
    """The large ones get too little time to close, so their trees are cut off anywhere."""
    seen = Counter()
    for seed in range(60):
        n = 10 if seed % 4 else 40
        network = mixed(seed, n, connected=True, density=2 / n)
        colours = network.some_colours(seed) if seed % 3 == 0 else None
        options = {"process": network.process, "colours": colours, "time_limit": 1}
        answer = sb.worst(network.graph(), network.lam, certificate=True, **options)
        document = answer.certificate.document()
        assert agreed(coq, document).valid
        chance = random.Random(seed)
        seen.update(agreed(coq, mutated(document, chance)).word for _ in range(10))
        features = [key for key in ("weights", "thresholds", "stubborn") if key in document]
        features += ["signs"] * any(weight < 0 for weight in network.weights.values())
        for part in document["parts"]:
            seen.update((part["method"], key) for key in features + list(part))
            seen.update(key for step in part.get("tree", []) for key in step)
    wanted = product(["exhaustion", "histories"], ["weights", "signs", "thresholds", "stubborn"])
    assert {*wanted, ("histories", "demands"), "last", "valid", "REJECTED"} <= set(seen)


@pytest.mark.tools
def test_a_long_bound_is_rounded_outward(coq):
    found = sb.bound("lesmis", "0.123", lp=True)
    low, _, _, _, high, *_ = coq(found.document()).detail.split()
    assert len(str(found.upper)) > 60
    assert Fraction(low) < found.value <= found.upper < Fraction(high) < Fraction(low) + 2e-6


@pytest.mark.tools
def test_twins_take_exhaustion_beyond_the_plain_checker(coq, shell):
    document = sb.worst(
        "complete:40", "1/10", certificate=True, for_coq=True
    ).certificate.document()
    assert "has a longer run" in coq(with_one_less(document)).detail
    Path("proof.json").write_text(json.dumps(document))
    code, out, _ = shell("verify proof.json")
    assert code == 3 and "needs --coq" in out
    code, out, _ = shell("verify --coq proof.json")
    assert code == 0 and out.endswith("on 40 nodes at lambda = 1/10; upper bound by exhaustion\n")


@pytest.mark.tools
@pytest.mark.parametrize(
    ("n", "edges"), [(33, [[v, v + 1] for v in range(32)]), (65, list(combinations(range(65), 2)))]
)
def test_exhaustion_beyond_its_limit_is_undecided(coq, n, edges):
    document = DOCUMENTS["1/worst"] | {
        "nodes": list(range(n)),
        "edges": edges,
        "colours": [0] * n,
        "schedule": [],
        "claim": {"lower": 0, "upper": 99},
        "parts": [{"nodes": list(range(n)), "upper": 99, "method": "exhaustion"}],
    }
    verdict = coq(document)
    assert verdict.undecided and "beyond the limit" in verdict.detail


@pytest.mark.tools
def test_the_command_exits_with_1_for_a_rejection_and_3_for_another_kind(shell):
    Path("false.json").write_text(json.dumps(DOCUMENTS["1/run"] | {"claim": {"switches": 99}}))
    Path("other.json").write_text(json.dumps(DOCUMENTS["1/lower-bound"]))
    assert shell("verify --coq other.json")[0] == 3
    assert shell("verify --coq other.json false.json")[0] == 1


def test_without_coq_nothing_is_passed(shell, monkeypatch, tmp_path):
    Path("run.json").write_text(json.dumps(DOCUMENTS["1/run"]))
    monkeypatch.setenv("PATH", str(tmp_path))
    code, out, _ = shell("verify --coq run.json")
    assert code == 3 and "undecided" in out


@pytest.mark.parametrize(
    ("document", "code"),
    [
        (DOCUMENTS["1/run"], 0),
        (DOCUMENTS["1/run"] | {"claim": {"switches": 99}}, 1),
        (DOCUMENTS["1/bound-tight"], 3),
        (DOCUMENTS["1/lower-bound"], 3),
        (DOCUMENTS["2/rounds"], 3),
    ],
)
def test_only_a_valid_document_that_is_covered_is_exported(shell, document, code):
    Path("document.json").write_text(json.dumps(document))
    assert shell("verify document.json --export-coq Result.v")[0] == code
    assert Path("Result.v").exists() == (code == 0)


@pytest.mark.tools
@pytest.mark.parametrize("name", ["1/class-run", "1/bound-proved", "2/network-stable-run"])
def test_an_exported_sample_compiles(name, tmp_path):
    assert proved_export(DOCUMENTS[name], tmp_path).with_suffix(".vo").exists()


@pytest.mark.tools
def test_the_theorem_of_florentine_compiles_and_a_false_one_does_not(tmp_path):
    document = sb.worst("florentine", "1/3", certificate=True).certificate.document()
    path = proved_export(document, tmp_path)
    assert "Changed.claim" in error_after_change(path, "worst_upper := 15", "worst_upper := 14", 1)
