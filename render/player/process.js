"use strict";

/**
 * The colours of a network, and its rule. Weights and thresholds are whole numbers. They are
 * BigInts where a float would round them, and the same code serves both kinds.
 */
class Process {
  constructor(film) {
    const exact = film.isHuge ? BigInt : Number;
    this.zero = exact(0);
    this.ends = film.ends; // edge e joins ends[2e] and ends[2e + 1]
    this.alike = film.alike; // 1 where equal colours conflict
    this.weights = film.weights.map((weight) => exact(weight));
    this.thresholds = film.thresholds.map((pair) => pair.map((threshold) => exact(threshold)));
    this.isWhole = film.isWhole;
    this.colours = Uint8Array.from(film.colours);
    this.counts = new Int32Array(film.colours.length);
    this.edgesAt = film.colours.map(() => []);
    this.degrees = film.colours.map(() => this.zero);
    this.ends.forEach((v, index) => {
      this.edgesAt[v].push(index >> 1);
      this.degrees[v] += this.weights[index >> 1];
    });
    // A driven node follows no rule. It may switch as often as it does in the run, so that
    // the reader competes on equal terms. In a stall there is nothing to beat, and no limit.
    this.allowances = new Map(film.driven.map((v) => [v, film.goal ? 0 : Infinity]));
    for (const v of film.schedule) {
      if (this.allowances.has(v)) this.allowances.set(v, this.allowances.get(v) + 1);
    }
    this.countConflicts();
  }

  isConflict(edge) {
    const differ = this.colours[this.ends[2 * edge]] ^ this.colours[this.ends[2 * edge + 1]];
    return differ !== this.alike[edge];
  }

  countConflicts() {
    this.conflicts = this.degrees.map(() => this.zero);
    this.allConflicts = this.zero;
    for (let edge = 0; edge < this.weights.length; edge++) {
      if (this.isConflict(edge)) this.addConflict(edge, this.weights[edge]);
    }
  }

  addConflict(edge, weight) {
    this.conflicts[this.ends[2 * edge]] += weight;
    this.conflicts[this.ends[2 * edge + 1]] += weight;
    this.allConflicts += weight;
  }

  threshold(v) {
    return this.thresholds[v][this.colours[v]];
  }

  maySwitch(v) {
    if (this.allowances.has(v)) return this.counts[v] < this.allowances.get(v);
    return this.isWhole && this.conflicts[v] >= this.threshold(v);
  }

  switchable() {
    return [...this.colours.keys()].filter((v) => this.maySwitch(v));
  }

  /** Make the switches of these nodes if direction is 1, and take them back if it is −1. */
  change(nodes, direction) {
    const work = nodes.reduce((sum, v) => sum + this.edgesAt[v].length, 0);
    const isFar = work > this.weights.length; // then counting anew is quicker
    for (const v of nodes) {
      this.colours[v] ^= 1;
      this.counts[v] += direction;
      if (isFar) continue;
      for (const edge of this.edgesAt[v]) {
        this.addConflict(edge, this.isConflict(edge) ? this.weights[edge] : -this.weights[edge]);
      }
    }
    if (isFar) this.countConflicts();
  }
}
