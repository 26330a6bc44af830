"""Runs in which each switch wastes as little as it can."""

import numpy as np

from ...model.run import Run, replay
from ..question import Question
from ..simulate import simulate


def _continued(run: Run) -> Run:
    """The run, and after it switches that waste as little as they can, until it is stable."""
    rest = simulate(
        run.graph, run.rule, process=run.process, order="least-waste", colours=run.final_colours
    )
    schedule = np.append(run.schedule, rest.schedule)
    return replay(run.graph, run.rule, run.process, run.colours, schedule)


def completed(run: Run, free: bool) -> Run:
    """The run continued to stability and, if its start is free, first continued backwards."""
    if free:
        run = _continued(run.reversed()).reversed()
    return _continued(run)


def greedy(question: Question, seed: int) -> Run:
    """A run in which each switch wastes as little as it can."""
    graph, rule, process, colours = question
    run = simulate(graph, rule, process=process, order="least-waste", colours=colours, seed=seed)
    return completed(run, free=True) if colours is None else run
