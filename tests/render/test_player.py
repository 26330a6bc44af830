"""The page that plays a run, in Chromium. Its rule must be ours, whatever the weights."""

import random
import re
import shutil
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from networks import Reference, mixed

import switchbound as sb
from switchbound.render import player
from switchbound.render.films.answers import film_of

WIDE = {"viewport": {"width": 1200, "height": 800}}
PHONE = {"viewport": {"width": 340, "height": 700}, "has_touch": True, "is_mobile": True}
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
MARKUP = [
    "</script><b>x",
    "<img src=x onerror=oops()>",
    "<!--<script>",
    "{{ 7*7 }}",
    "\x1b&amp;'\"",
]
SWITCHABLE = "player.timeline.process.switchable()"
COLOURS = "[...player.timeline.process.colours]"


def small_run(schedule="acae", labels="abcde"):
    """The run of the README, or another from the same colours."""
    names = dict(zip("abcde", labels, strict=True))
    graph = nx.Graph()
    graph.add_nodes_from(labels)
    graph.add_edges_from((names[u], names[v]) for u, v in ("ac", "bc", "cd", "de"))
    return sb.simulate(graph, "1/3", colours=[1, 1, 0, 1, 0], schedule=[names[v] for v in schedule])


def test_the_page_is_one_file_without_the_users_markup(tmp_path):
    figure = small_run(labels=MARKUP).plot(tmp_path / "run.html")
    page = (tmp_path / "run.html").read_text(encoding="utf-8")
    assert not re.search(r"\b(src|href)=[\"']|url\(|https?:|@import", page)
    assert not any(label in page for label in MARKUP[:3])
    assert figure._repr_html_().startswith("<iframe")
    assert small_run().plot()._repr_html_() is None


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("google-chrome")
    assert program, "these tests need Chromium"
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def watch(browser, tmp_path):
    """Opens the page of an answer, or a text. Afterwards, no page may have loaded or raised."""
    contexts = {}
    troubles = []

    def opened(answer, device=WIDE):
        path = tmp_path / "page.html"
        text = answer if isinstance(answer, str) else player.page(film_of(answer))
        path.write_text(text, encoding="utf-8")
        if str(device) not in contexts:  # a new one takes seconds
            contexts[str(device)] = browser.new_context(offline=True, **device)
            page = contexts[str(device)].new_page()
            page.on("pageerror", troubles.append)
            page.on("console", lambda said: said.type == "error" and troubles.append(said.text))
            page.on("request", lambda ask: ask.url != path.as_uri() and troubles.append(ask.url))
        (page,) = contexts[str(device)].pages
        page.goto(path.as_uri())
        return page

    yield opened
    for context in contexts.values():
        context.close()
    assert troubles == []


def place_of(page, v):
    x, y = page.evaluate(f"player.stage.points[{v}]")
    return {"x": x, "y": y}


def paint_of(page, v):
    """The colour that the canvas really has at a node, below its name."""
    script = """v => {
      const { points, radius, pen } = player.stage;
      const [x, y] = [points[v][0], points[v][1] + 0.75 * radius].map((z) => z * devicePixelRatio);
      return [...pen.getImageData(x, y, 1, 1).data];
    }"""
    return {(0, 114, 178): 0, (230, 159, 0): 1}[tuple(page.evaluate(script, v)[:3])]


def status(page):
    return page.inner_text("#status")


@pytest.mark.tools
@pytest.mark.parametrize("scale", [1, 10**30], ids=["small weights", "huge weights"])
def test_its_rule_is_the_definition_along_the_run_and_off_it(watch, scale):
    walk = """choices => choices.map((choice) => {
      const { timeline } = player;
      const nodes = timeline.process.switchable();
      if (choice % 3 && nodes.length) timeline.takeOver(nodes[choice % nodes.length]);
      else if (choice % 4) timeline.goTo(choice % (timeline.length + 1));
      else timeline.resume();
      const refused = [...timeline.process.colours.keys()].filter(
        (v) => !timeline.process.maySwitch(v) && timeline.takeOver(v));
      const made = timeline.line.schedule.slice(0, timeline.switches);
      const { colours, counts } = timeline.process;
      return [made, [...colours], [...counts], timeline.process.switchable(), refused];
    })"""
    for seed in range(12):
        chance = random.Random(seed)
        model = mixed(seed, 9)
        if scale > 1:  # ties are then decided by the last digit
            weights = {edge: w * scale + chance.randint(-1, 1) for edge, w in model.weights.items()}
            model = Reference(9, weights, model.lam, model.process, model.shares, model.stubborn)
        first = model.some_colours(seed)
        page = watch(sb.simulate(model.graph(), model.lam, process=model.process, colours=first))
        states = page.evaluate(walk, [chance.randrange(1000) for _ in range(60)])
        for made, colours, counts, switchable, refused in states:
            replayed = list(first)
            for v in made:
                assert model.may_switch(replayed, v)
                replayed[v] ^= 1
            assert (colours, counts) == (replayed, [made.count(v) for v in range(9)])
            assert (switchable, refused) == (model.switchable(colours), [])


@pytest.mark.tools
@pytest.mark.parametrize(("other", "may"), [(10**40 - 1, True), (10**40, False)])
def test_the_last_digit_of_a_huge_weight_decides(watch, other, may):
    model = Reference(3, {(0, 1): 10**40, (1, 2): other}, "basic")
    page = watch(sb.simulate(model.graph(), "basic", colours=[1, 0, 0]))
    assert (1 in page.evaluate(SWITCHABLE)) is may
    assert "Conflicts: ≈1.00000e40." in status(page)


@pytest.mark.tools
def test_amounts_are_in_the_users_unit(watch):
    graph = nx.Graph([("a", "b", {"w": Fraction(5, 2)}), ("b", "c", {"w": 100})])
    page = watch(sb.simulate(sb.graph(graph, weights="w"), "1/3", colours=[0, 1, 1]))
    page.select_option("#node", label="b")
    assert "It may not switch: it has 2.5 of 102.5 in conflict" in page.inner_text("#about")
    assert page.evaluate("[0, 200].map((whole) => player.words.amount(whole))") == ["0", "100"]


@pytest.mark.tools
def test_the_mouse_steps_scrubs_plays_and_beats_the_run(watch):
    run = small_run()
    page = watch(run)
    assert [paint_of(page, v) for v in range(5)] == [1, 1, 0, 1, 0]
    for step, conflicts in enumerate(run.conflicts()):
        assert status(page).startswith(f"Step {step} of 4. Conflicts: {conflicts}.")
        page.click("#forward")
    assert [paint_of(page, v) for v in range(5)] == run.final_colours.tolist()
    assert page.inner_text("#tally tr").split() == ["a", "2"]
    page.click("#back")
    assert status(page) == "Step 3 of 4. Conflicts: 1. Next: e."
    box = page.locator("#scrubber").bounding_box()
    page.mouse.move(box["x"] + 0.75 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.25 * box["width"], box["y"] + box["height"] / 2, steps=4)
    page.mouse.up()
    assert status(page).startswith("Step 1 of 4.")
    page.select_option("#speed", "30")
    page.click("#play")
    page.get_by_text("Step 4 of 4. Conflicts: 0. Nobody can switch.").wait_for()
    assert page.inner_text("#play") == "Play"

    page = watch(small_run("ce"))
    page.click("#forward")
    page.click("#stage", position=place_of(page, 0))
    assert "It may not switch" in page.inner_text("#about")
    page.click("#first")
    for v in (0, 2, 0, 4):
        page.click("#stage", position=place_of(page, v))
    assert page.inner_text("#score") == (
        "Your run has 4 switches, and is over. That beats the 2 of this one."
    )
    page.click("#resume")
    assert status(page) == "Step 0 of 2. Conflicts: 4. Next: c."


@pytest.mark.tools
def test_the_keyboard_alone_does_everything(watch):
    page = watch(small_run())
    keys = [("ArrowLeft", 0), ("ArrowRight", 1), ("PageDown", 2), ("End", 4), ("PageUp", 3)]
    for key, step in [*keys, ("ArrowLeft", 2), ("Home", 0)]:
        page.keyboard.press(key)
        assert status(page).startswith(f"Step {step} of 4.")
    for label in ("Pause", "Play"):
        page.keyboard.press("Space")
        assert page.inner_text("#play") == label
    page.keyboard.press("Home")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")  # on the scrubber, which must not step a second time
    page.keyboard.press("ArrowRight")
    assert status(page).startswith("Step 2 of 4.")
    for _ in range(7):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")  # the focus stays among the nodes that may switch
    assert (
        page.inner_text("#score") == "Your run has 4 switches, and is over. That equals this one."
    )
    page.keyboard.press("Escape")
    assert status(page).startswith("Step 2 of 4.")


@pytest.mark.tools
def test_a_finger_works_on_a_narrow_screen_and_labels_stay_text(watch):
    page = watch(small_run(labels=MARKUP), PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    assert page.locator("#node option").all_text_contents() == [*MARKUP[:4], "\\x1b&amp;'\""]
    page.tap("#last")
    assert page.locator("b, img").count() == 0
    box = page.locator("#scrubber").bounding_box()
    page.touchscreen.tap(box["x"] + 2, box["y"] + box["height"] / 2)
    assert status(page) == f"Step 0 of 4. Conflicts: 4. Next: {MARKUP[0]}."
    page.tap("#stage", position=place_of(page, 3))
    assert [paint_of(page, v) for v in range(5)] == [1, 1, 0, 0, 0]
    assert "Your run has 1 switch so far" in page.inner_text("#score")


@pytest.mark.tools
def test_it_plays_in_a_notebook_twice_over(watch, tmp_path):
    cell = small_run().plot(tmp_path / "run.html")._repr_html_()
    page = watch(f'<meta charset="utf-8">{cell}{cell}')
    first, second = page.frames[1:]
    second.click("#forward")
    assert (status(first)[:6], status(second)[:6]) == ("Step 0", "Step 1")


@pytest.mark.tools
def test_rounds_play_one_round_a_step(watch):
    rounds = sb.simulate("karate", "1/10", process="minority", order="synchronous", seed=1)
    page = watch(rounds)
    assert rounds.period == 2
    for step, colours in enumerate(rounds.colourings()):
        assert status(page).startswith(f"Round {step} of {rounds.rounds + 2}.")
        assert page.evaluate(COLOURS) == colours.tolist()
        assert page.evaluate(SWITCHABLE) == page.evaluate("player.timeline.upcoming()")
        page.click("#forward")
    assert page.evaluate(COLOURS) == rounds.final_colours.tolist()


@pytest.mark.tools
def test_in_the_benevolent_order_fewer_switches_win(watch):
    page = watch(sb.worst("path:4", "1/3", order="benevolent"))
    assert "Can you make fewer than" in page.inner_text("#score")


@pytest.mark.tools
@pytest.mark.parametrize("device", [WIDE, PHONE], ids=["wide", "narrow"])
def test_a_gadget_shows_its_levels_and_a_stall_its_arrows(watch, device):
    page = watch(sb.gadget(2, 4), device)
    is_legal = """() => player.timeline.run.schedule.every((v, step) => {
      player.timeline.goTo(step);
      return player.timeline.process.maySwitch(v);
    })"""
    assert page.evaluate(is_legal)
    page.click("#last")
    means = page.locator("#tally td:last-child").all_text_contents()
    assert means == ["2", "4 (×2.00)", "8 (×2.00)", "16 (×2.00)"]
    trial = sb.try_gadget(3, 5, wiring="A: A A A A A")
    page = watch(trial, device)
    red = """() => {
      const { pen, canvas } = player.stage;
      const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
      return new Uint32Array(data.buffer).includes(0xff3000c0);
    }"""
    assert not page.evaluate(red)
    page.click("#last")
    assert page.evaluate(red)
    assert all(line in page.inner_text("footer") for line in trial.cycle)


@pytest.mark.tools
def test_a_thousand_nodes_play_a_hundred_thousand_steps_and_say_what_follows(watch):
    # On an alternating path, each node in turn sends a wave of switches to the light end.
    path = Reference(1000, {(v, v + 1): v + 1 for v in range(999)}, "basic")
    schedule = [v for top in range(450) for v in range(top, -1, -1)]
    run = sb.simulate(path.graph(), "basic", colours=[0, 1] * 500, schedule=schedule)
    page = watch(run)
    assert page.inner_text("#left-out") == "Only the first 100,000 of 101,475 steps are played."
    conflicts = run.conflicts()
    page.select_option("#speed", "10000")
    page.click("#play")
    page.wait_for_function("() => player.timeline.step > 5000")
    for step in (100_000, 31_415, 31_414, 77_777):
        page.locator("#scrubber").fill(str(step))
        counts = np.bincount(run.schedule[:step], minlength=1000)
        assert page.evaluate(COLOURS) == ((run.colours + counts) % 2).tolist()
        assert f"Step {step:,} of 100,000. Conflicts: {conflicts[step]}." in status(page)


@pytest.mark.tools
def test_a_larger_graph_plays_in_part_and_claims_no_rule(watch):
    run = sb.simulate("path:1500", "1/3")
    page = watch(run)
    assert "Only 1,000 busy nodes of 1,500 are shown." in page.inner_text("#left-out")
    assert page.evaluate(SWITCHABLE) == []
    assert not page.is_visible("#challenge")
    page.click("#last")
    assert page.evaluate(COLOURS) == run.final_colours[film_of(run).shown].tolist()


@pytest.mark.tools
def test_a_graph_without_nodes_has_a_page(watch):
    assert status(watch(sb.simulate(nx.Graph(), "basic"))).startswith("Step 0 of 0.")
