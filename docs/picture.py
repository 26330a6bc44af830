"""Draw the manual's pictures. Those that stand beside an example are made by that example.

This needs Chromium, pdflatex and pdftoppm.
"""

import re
import shutil
import subprocess
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

import switchbound as sb
from switchbound.model.network import Network
from switchbound.model.run import Walk
from switchbound.render.films.film import Film, Level
from switchbound.render.plots.canvas import Canvas, save
from switchbound.render.plots.filmstrip import filmstrip
from switchbound.render.plots.style import house_style

DOCS = Path(__file__).resolve().parent
PAGES = [DOCS / "gallery.md", DOCS / "gadgets.md"]
COLOURS_IN_A_FILE = 64


def draw_first_run() -> None:
    places = {"a": (0, 1.9), "b": (0, 0.1), "c": (1, 1), "d": (2.1, 1), "e": (3.1, 1)}
    edges = [("a", "c"), ("b", "c"), ("c", "d"), ("d", "e")]
    colours = {"a": 1, "b": 1, "c": 0, "d": 1, "e": 0}
    run = sb.simulate(edges, "1/3", colours=colours, schedule=["a", "c", "a", "e"])
    run.plot("run.png", places=places)


def draw_one_node() -> None:
    """The inputs switch at will. Each switch of v is checked."""
    network = Network.of(sb.Graph.from_pairs("1234v", [(x, 4) for x in range(4)]), "1/3")
    colours = [0, 0, 1, 0, 0]
    schedule = ["1234v".index(name) for name in "12v23v34v41v"]
    walk = Walk(network, colours)
    for node in schedule:
        assert walk.may_switch(4) == (node == 4)
        walk.switch(node)
    assert walk.colours == colours
    film = Film(
        "One node and its four inputs, at λ = 1/3",
        network,
        np.array(colours),
        np.array(schedule),
        "as at the start",
        rows=np.array([0, 0, 0, 0, 1]),
        levels=[Level("level 1", range(4)), Level("level 2", [4])],
        driven=range(4),
    )
    canvas = Canvas()
    with house_style(), open("one-node.png", "wb") as stream:
        canvas.show(filmstrip(film, canvas.blank(film.title), [0, 2, 3, 5, 6, 8, 9, 11, 12]))
        save(canvas.figure, stream, "png")


def photograph_player() -> None:
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 960, "height": 620}, offline=True)
        page.goto(Path("player.html").resolve().as_uri())
        page.locator("#scrubber").fill("6")
        page.locator("#scrubber").blur()
        page.screenshot(path="player.png", full_page=True)


def typeset_column() -> None:
    for command in (
        "pdflatex -interaction=nonstopmode column.tex",
        "pdftoppm -r 110 -png -singlefile column.pdf column",
    ):
        subprocess.run(command.split(), check=True, capture_output=True)


def keep(target: Path) -> None:
    """Copy a picture from the working folder, with few colours so that the file is small."""
    target.parent.mkdir(exist_ok=True)
    picture = Image.open(target.name).convert("RGB")
    picture.quantize(COLOURS_IN_A_FILE, Image.Quantize.MAXCOVERAGE).save(target, optimize=True)


def main() -> None:
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    with TemporaryDirectory() as folder, chdir(folder):
        exec("".join(re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)), {})
        draw_first_run()
        draw_one_node()
        photograph_player()
        typeset_column()
        sb.try_gadget(3, 5, shift=[5]).plot("gadget.png")
        for name in ["run.png", "gadget.png", *re.findall(r"\((pictures/[\w-]+\.png)\)", text)]:
            keep(DOCS / name)


if __name__ == "__main__":
    main()
