"""Saved runs load again, and a verdict on a file says no more than was checked."""

from pathlib import Path

import pytest

import switchbound as sb

SAMPLES = Path(__file__).parents[1] / "samples" / "1"


@pytest.mark.parametrize("lam", ["1/10", "basic"])
def test_a_saved_run_loads_whole(lam, tmp_path):
    run = sb.simulate("florentine", lam, process="minority", out=tmp_path / "run.json")
    for source in (tmp_path / "run.json", run.document()):
        loaded = sb.load_run(source)
        assert loaded.document() == run.document()
        assert loaded.switched == run.switched
        assert loaded.stable


def test_one_run_of_a_released_sweep():
    path = SAMPLES / "sweep-graphs.jsonl"
    assert sb.load_run(path, index=2).graph.n == 3
    with pytest.raises(sb.InputError, match="choose one with index"):
        sb.load_run(path)
    with pytest.raises(sb.InputError, match="fewer than 3"):
        sb.load_run(path, index=3)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("class-run.json", "build --expand"), ("bound-lp.json", "'bound'"), ("none", "cannot read")],
)
def test_what_is_no_run_is_refused(name, cause):
    with pytest.raises(sb.InputError, match=cause):
        sb.load_run(SAMPLES / name)


def test_a_false_run_does_not_load():
    document = sb.worst("kite", "1/3").run.document()
    with pytest.raises(sb.CheckError, match="step 1 is illegal"):
        sb.load_run(document | {"colours": [0] * 10})


def test_a_run_with_labels_that_repeat_still_opens_and_says_so():
    document = sb.worst("path:3", "1/3").run.document() | {"nodes": ["1", "1", "2"]}
    assert "labels repeat" in sb.verify_document(document).detail
    assert len(set(sb.load_run(document).graph.labels)) == 3


def test_the_verdict_on_a_sweep_says_what_is_not_confirmed(tmp_path):
    lines = (SAMPLES / "sweep-graphs.jsonl").read_text().splitlines(keepends=True)
    (tmp_path / "doubled").write_text("".join([*lines, lines[0]]))
    assert sb.verify_file(tmp_path / "doubled").detail == (
        "all 3 documents hold, each on its own, and at least 1 of them repeated an earlier line; "
        "not confirmed: that the sweep is complete, with each item once, "
        "or that any run is a longest one"
    )
