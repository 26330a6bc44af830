"use strict";

/** The steps that can be played, and where we are: the run, or a part of it and then the reader's. */
class Timeline {
  constructor(film) {
    this.process = new Process(film);
    const ends = film.roundEnds ?? Array.from({ length: film.schedule.length + 1 }, (_, k) => k);
    this.run = { schedule: film.schedule, ends }; // step k ends after ends[k] switches
    this.line = this.run;
    this.step = 0;
    this.takenOverAt = null;
  }

  get length() {
    return this.line.ends.length - 1;
  }

  get switches() {
    return this.line.ends[this.step];
  }

  /** The nodes that switch in the step after the present one. */
  upcoming() {
    if (this.step === this.length) return [];
    return this.line.schedule.slice(this.switches, this.line.ends[this.step + 1]);
  }

  goTo(step) {
    const from = this.switches;
    this.step = Math.max(0, Math.min(this.length, step));
    const to = this.switches;
    const between = this.line.schedule.slice(Math.min(from, to), Math.max(from, to));
    this.process.change(between, Math.sign(to - from));
  }

  /** Let this node switch now, in place of all later steps. Returns whether it may. */
  takeOver(v) {
    if (!this.process.maySwitch(v)) return false;
    this.takenOverAt = Math.min(this.takenOverAt ?? this.step, this.step);
    this.line = {
      schedule: this.line.schedule.slice(0, this.switches).concat(v),
      ends: this.line.ends.slice(0, this.step + 1).concat(this.switches + 1),
    };
    this.goTo(this.step + 1);
    return true;
  }

  /** Forget the reader's switches. */
  resume() {
    if (this.takenOverAt === null) return;
    this.goTo(Math.min(this.step, this.takenOverAt));
    this.line = this.run;
    this.takenOverAt = null;
  }
}
