"""The step sizes and the working space with which the relaxation is solved."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ..aligned import aligned_copy, aligned_zeros
from .automaton import automaton
from .lanes import LANES
from .problem import Relaxation

_FORBIDDEN = np.float32(-1e9)  # the gain from a label or a state that the case excludes


class Steps(NamedTuple):
    """The step sizes, each the inverse of the number of terms in a condition or of a variable."""

    states: Array
    shares: Array
    toll: float
    node_toll: float
    good_terms: Array  # the arcs of one edge on which it is good for a label


@cache
def step_sizes(depth: int) -> Steps:
    table = automaton(depth)
    terminal = np.concatenate((table.start_arcs, table.end_arcs))
    states = np.bincount(np.append(terminal[:, 0], table.switch_arcs[:, :2]))
    payments = np.bincount(np.append(terminal[:, 1:3], table.switch_arcs[:, 2]))
    return Steps(
        states=1 / np.append(states, len(table.start_arcs)).astype(np.float32),
        shares=1 / (payments[::2] + payments[1::2] + 1).astype(np.float32),
        toll=1 / (table.start_arcs[:, 3].sum() + 1),
        node_toll=1 / (depth + 3),
        good_terms=payments[1::2][: len(table.roles)].astype(np.float32),
    )


class _ScaledDemands(NamedTuple):
    """The demands for each label, scaled so that each worth is at most 1."""

    worths: Array  # worths[block, (2·row + side)·labels + label, lane]; one block if all are equal
    least: Array  # least[v, row, label]
    steps: Array  # of the bonuses

    @classmethod
    def of(cls, relaxation: Relaxation) -> "_ScaledDemands":
        kinds, edges = relaxation.table.kinds, relaxation.edges
        units = row_units(relaxation)
        worths = relaxation.demands.worths / units[edges]
        least = (relaxation.demands.least / units)[..., kinds]
        terms = (
            least
            + sums_at_nodes(edges, worths)[..., kinds]
            * step_sizes(relaxation.table.depth).good_terms
        )
        if (worths == 1).all():
            blocks = aligned_copy(np.ones((1, 2 * len(kinds), LANES), np.float32))
        else:
            by_history = as_in_histories(relaxation, worths[..., kinds])
            blocks = _in_blocks(by_history.swapaxes(1, 2).reshape(len(edges), -1))
        steps = np.where(least > 0, 1 / np.maximum(terms, 1e-9), 0)
        return cls(blocks, least.astype(np.float32, "C"), steps.astype(np.float32, "C"))


def row_units(relaxation: Relaxation) -> Array:
    """By what the worths of each node, row and kind are divided."""
    worths, least = relaxation.demands
    units = np.ones(least.shape)
    for side in range(2):
        np.maximum.at(units, relaxation.edges[:, side], worths[:, side].astype(np.float64))
    rows = np.maximum(1, np.count_nonzero(least, axis=1, keepdims=True))
    scaled: Array = units * np.sqrt(rows)  # tuned: dividing by all the rows converges more slowly
    return scaled


def sums_at_nodes(edges: Array, of_ends: Array) -> Array:
    """For each node, the sum of ``of_ends[edge, side, …]`` over its edges."""
    width = math.prod(of_ends.shape[2:])
    cells = edges[:, :, None] * width + np.arange(width)
    sums = np.zeros((edges.max() + 1) * width, of_ends.dtype)
    np.add.at(sums, cells.ravel(), of_ends.ravel())
    return sums.reshape(-1, *of_ends.shape[2:])


def as_in_histories(relaxation: Relaxation, of_ends: Array) -> Array:
    """Turn ``of_ends[edge, side, …, label]`` from the nodes' labels to the edges', or back."""
    negative = np.flatnonzero(relaxation.negative)
    if len(negative):
        of_ends = of_ends.copy()
        of_ends[negative, 1] = of_ends[negative, 1][..., np.arange(of_ends.shape[-1]) ^ 1]
    return of_ends


def _in_blocks(of_edges: Array) -> Array:
    """From ``of_edges[edge, row]`` to a table [row, lane] for each block."""
    padded = np.pad(of_edges.astype(np.float32), ((0, -len(of_edges) % LANES), (0, 0)))
    return aligned_copy(padded.reshape(-1, LANES, padded.shape[1]).swapaxes(1, 2))


class Workspace(NamedTuple):
    """Working space. The first five are for nodes, and the next eight for one block of edges."""

    share_sums: Array
    good_sums: Array  # the flow on which an edge is good for a label, times its worth
    pulls: Array  # the neighbours' vectors, weighted by the tolls
    tension: Array  # the sum of the tolls' absolute values
    ahead: Array  # what the weights would be after their last step again
    payments: Array
    used: Array  # the flow that collects each payment
    entries: Array  # the gain from entering each state
    excess: Array  # the flow that enters each state and does not leave it
    end_bonuses: Array  # the bonuses of the edges' ends,
    end_weights: Array  # and their weights
    end_goods: Array  # the terms of ``good_sums``
    conflicts: Array  # the flow that starts in conflict, and that which ends so
    bars: Array  # for each block: ``_FORBIDDEN`` at the labels, then the states, that are excluded
    apart: Array  # apart[moment, edge]: how much the vectors of its ends differed at the last step
    signs: Array  # signs[block, lane] of the edges
    demands: _ScaledDemands

    @classmethod
    def of(cls, relaxation: Relaxation) -> "Workspace":
        n, labels = relaxation.live.shape
        moments = len(relaxation.spins)
        states = len(relaxation.table.made)
        rows = relaxation.demands.least.shape[1]
        return cls(
            share_sums=zeros(n, labels),
            good_sums=zeros(n, rows, labels),
            pulls=zeros(moments * (n + 1), LANES),
            tension=zeros(moments * (n + 1)),
            ahead=zeros(n, labels),
            payments=zeros(4 * labels, LANES),
            used=zeros(4 * labels, LANES),
            entries=zeros(states, LANES),
            excess=zeros(states + 1, LANES),
            end_bonuses=zeros(rows * 2 * labels, LANES),
            end_weights=zeros(2 * labels, LANES),
            end_goods=zeros(rows * 2 * labels, LANES),
            conflicts=zeros(2, LANES),
            bars=_bars(relaxation),
            apart=zeros(moments, len(relaxation.edges)),
            signs=_in_blocks(1 - 2.0 * relaxation.negative[:, None]).reshape(-1, LANES),
            demands=_ScaledDemands.of(relaxation),
        )


def block_count(relaxation: Relaxation) -> int:
    return math.ceil(len(relaxation.edges) / LANES)


def zeros(*shape: int) -> Array:
    return aligned_zeros(shape, np.float32)


def _bars(relaxation: Relaxation) -> Array:
    """``Workspace.bars``."""
    m = len(relaxation.edges)
    dead = as_in_histories(relaxation, ~relaxation.live[relaxation.edges]).reshape(m, -1)
    barred = np.zeros((m, len(relaxation.table.made)), np.bool_)
    barred[relaxation.barred[:, 0], relaxation.barred[:, 1]] = True
    return _in_blocks(_FORBIDDEN * np.column_stack((dead, barred)))
