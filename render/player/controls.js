"use strict";

const LONGEST_PLAY = 60; // seconds, at the speed that is chosen at first
const SETTLING = 150; // milliseconds without scrubbing, after which all edges are drawn again

/** Joins the mouse, the keyboard and touch to the timeline, and redraws after each change. */
class Player {
  constructor(film) {
    this.timeline = new Timeline(film);
    this.words = new Words(film, this.timeline);
    this.stage = new Stage(byId("stage"), film, this.timeline, this.words);
    this.panel = new Panel(film, this.timeline, this.words);
    this.pointedAt = null;
    this.nextFrame = null; // while it plays
    const speeds = [...byId("speed").options].map((option) => Number(option.value));
    const wanted = Math.max(this.timeline.length / LONGEST_PLAY, this.timeline.length > 12 ? 3 : 1);
    byId("speed").value = speeds.find((speed) => speed >= wanted);
    this.listenToButtons();
    this.listenToStage();
    this.listenToKeys();
    this.show();
  }

  get isPlaying() {
    return this.nextFrame !== null;
  }

  show(isMoving = this.isPlaying) {
    byId("play").textContent = this.isPlaying ? "Pause" : "Play";
    byId("status").ariaLive = this.isPlaying ? "off" : "polite";
    this.stage.draw(this.pointedAt, isMoving);
    this.panel.update();
  }

  pause() {
    cancelAnimationFrame(this.nextFrame);
    this.nextFrame = null;
  }

  goTo(step, isMoving = false) {
    this.pause();
    this.timeline.goTo(step);
    this.show(isMoving);
  }

  move(steps) {
    this.goTo(this.timeline.step + steps);
  }

  playOrPause() {
    if (this.isPlaying) return this.move(0);
    const { timeline } = this;
    if (timeline.step === timeline.length) timeline.goTo(0);
    let due = 0; // steps, with the part of one that is left from earlier frames
    let before = null;
    const frame = (now) => {
      due += (Math.min(now - (before ?? now), 500) / 1000) * Number(byId("speed").value);
      before = now;
      const steps = Math.floor(due);
      due -= steps;
      timeline.goTo(timeline.step + steps);
      this.nextFrame = timeline.step < timeline.length ? requestAnimationFrame(frame) : null;
      if (steps || !this.isPlaying) this.show();
    };
    this.nextFrame = requestAnimationFrame(frame);
    this.show();
  }

  /** Switch a node if it may. Either way, the panel then says how it stands. */
  choose(v) {
    this.pause();
    byId("node").value = v;
    this.timeline.takeOver(v);
    this.show();
  }

  resume() {
    this.timeline.resume();
    this.move(0);
  }

  listenToButtons() {
    byId("first").onclick = () => this.goTo(0);
    byId("back").onclick = () => this.move(-1);
    byId("play").onclick = () => this.playOrPause();
    byId("forward").onclick = () => this.move(1);
    byId("last").onclick = () => this.goTo(Infinity);
    byId("resume").onclick = () => this.resume();
    byId("switch").onclick = () => this.choose(Number(byId("node").value));
    byId("node").onchange = () => this.show();
    byId("switchable").onclick = ({ target }) => {
      if (target.matches("button")) this.choose(Number(target.value));
    };
    byId("scrubber").oninput = ({ target }) => {
      this.goTo(Number(target.value), true);
      clearTimeout(this.settling);
      this.settling = setTimeout(() => this.show(), SETTLING);
    };
  }

  listenToStage() {
    const { canvas } = this.stage;
    const pointAt = (v) => {
      if (v === this.pointedAt) return;
      this.pointedAt = v;
      if (v !== null) byId("node").value = v;
      canvas.style.cursor = v === null ? "" : "pointer";
      this.show();
    };
    canvas.onpointermove = (event) => {
      if (event.pointerType === "mouse") pointAt(this.stage.nodeAt(event));
    };
    canvas.onpointerleave = () => pointAt(null);
    canvas.onclick = (event) => {
      const v = this.stage.nodeAt(event);
      if (v !== null) this.choose(v);
    };
    new ResizeObserver(() => {
      this.stage.fit();
      this.show();
    }).observe(canvas);
  }

  listenToKeys() {
    const jump = () => Math.ceil(this.timeline.length / 10);
    const actions = new Map([
      ["ArrowLeft", () => this.move(-1)],
      ["ArrowRight", () => this.move(1)],
      ["PageUp", () => this.move(-jump())],
      ["PageDown", () => this.move(jump())],
      ["Home", () => this.goTo(0)],
      ["End", () => this.goTo(Infinity)],
      [" ", () => this.playOrPause()],
      ["Escape", () => this.resume()],
    ]);
    document.onkeydown = (event) => {
      const { key, target } = event;
      const isTheControlsOwn = target.matches("select") || (key === " " && target.matches("button"));
      const isTheBrowsersOwn = event.altKey || event.ctrlKey || event.metaKey;
      if (isTheControlsOwn || isTheBrowsersOwn || !actions.has(key)) return;
      event.preventDefault();
      actions.get(key)();
    };
  }
}

const player = new Player(JSON.parse(byId("film").textContent));
