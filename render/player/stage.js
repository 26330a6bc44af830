"use strict";

const LARGEST_RADIUS = 17;
const RADIUS_FOR_TEXT = 7;
const REACH = 22; // how far from a small node a finger still means it
const LEVEL_MARGIN = 40; // at the right, for the mean switches of each level
const MOST_EDGES_WITH_WEIGHTS = 24;
const MOST_EDGES_IN_MOTION = 1200; // more would make playing jerky

/** The drawing of the graph. */
class Stage {
  constructor(canvas, film, timeline, words) {
    this.canvas = canvas;
    this.pen = canvas.getContext("2d");
    this.film = film;
    this.timeline = timeline;
    this.process = timeline.process;
    this.words = words;
    this.stubborn = new Set(film.stubborn);
    this.fit();
  }

  /** Lay the nodes out for the canvas's present size. */
  fit() {
    const { places, inRows, levels, gap } = this.film;
    this.width = this.canvas.clientWidth;
    this.height = this.canvas.clientHeight;
    this.canvas.width = this.width * devicePixelRatio;
    this.canvas.height = this.height * devicePixelRatio;
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    const margin = inRows ? 8 : Math.min(32, this.width / 14);
    const across = Math.max(1, this.width - 2 * margin - (levels.length ? LEVEL_MARGIN : 0));
    const down = Math.max(1, this.height - (inRows ? 90 : 2 * margin));
    const depth = places.reduce((most, [, y]) => Math.max(most, y), 1e-9);
    const xScale = inRows ? across : Math.min(across, down / depth);
    const yScale = inRows ? down / depth : xScale;
    const left = margin + (across - xScale) / 2;
    const top = (this.height - depth * yScale) / 2;
    this.points = places.map(([x, y]) => [left + x * xScale, top + y * yScale]);
    this.radius = Math.max(2.2, Math.min(LARGEST_RADIUS, 0.36 * gap * Math.min(xScale, yScale)));
  }

  /** The node that a pointer's event means, or null. */
  nodeAt(event) {
    let nearest = null;
    let least = Math.max(REACH, this.radius + 4);
    this.points.forEach(([x, y], v) => {
      const distance = Math.hypot(x - event.offsetX, y - event.offsetY);
      if (distance < least) [nearest, least] = [v, distance];
    });
    return nearest;
  }

  /** `pointedAt` is a node whose edges stand out, or null. */
  draw(pointedAt, isMoving) {
    const { step, length, takenOverAt } = this.timeline;
    const isStalled = this.film.waiting.length > 0 && step === length && takenOverAt === null;
    const next = this.timeline.upcoming();
    let focus = pointedAt === null ? [] : [pointedAt];
    if (this.film.inRows && pointedAt === null) focus = isStalled ? this.film.waiting : next;
    this.pen.clearRect(0, 0, this.width, this.height);
    this.drawEdges(focus, isMoving);
    if (isStalled) this.drawWaiting();
    this.drawNodes();
    if (this.radius >= RADIUS_FOR_TEXT) this.drawNamesAndCounts();
    this.drawLevels();
  }

  drawEdges(focus, isMoving) {
    const { drawn, ends, strengths, dashed } = this.film;
    const crowding = Math.sqrt(Math.max(1, drawn.length / this.points.length / 2));
    const boldest = Math.max(0.6, (0.26 * this.radius) / crowding);
    const stride = isMoving ? Math.ceil(drawn.length / MOST_EDGES_IN_MOTION) : 1;
    const layers = [[], [], [], []]; // conflicts lie above the other edges, and the focus above all
    drawn.forEach((edge, index) => {
      const isInFocus = focus.includes(ends[2 * edge]) || focus.includes(ends[2 * edge + 1]);
      if (isInFocus || index % stride === 0) {
        layers[2 * isInFocus + this.process.isConflict(edge)].push(index);
      }
    });
    const dark = this.radius >= RADIUS_FOR_TEXT ? "#000" : "#555";
    const inks = focus.length ? ["#eee", "#bbb", "#aaa", "#000"] : ["#ccc", dark];
    layers.forEach((indices, layer) => {
      this.pen.strokeStyle = inks[layer];
      const width = (layer >= 2 ? Math.max(1.6, boldest) : boldest) * (layer % 2 ? 1 : 0.6);
      for (const index of indices) {
        this.pen.lineWidth = width * strengths[index];
        this.pen.setLineDash(dashed[index] ? [6, 4] : []);
        this.pen.beginPath();
        this.pen.moveTo(...this.points[ends[2 * drawn[index]]]);
        this.pen.lineTo(...this.points[ends[2 * drawn[index] + 1]]);
        this.pen.stroke();
      }
    });
    this.pen.setLineDash([]);
    if (this.film.isWeighted && drawn.length <= MOST_EDGES_WITH_WEIGHTS) this.drawWeights();
  }

  drawWeights() {
    const { drawn, ends, dashed } = this.film;
    drawn.forEach((edge, index) => {
      const [[x0, y0], [x1, y1]] = [this.points[ends[2 * edge]], this.points[ends[2 * edge + 1]]];
      const text = (dashed[index] ? "−" : "") + this.words.amount(this.process.weights[edge]);
      const aside = Math.atan((y1 - y0) / (x1 - x0)) - Math.PI / 2;
      const x = 0.55 * x0 + 0.45 * x1 + (6 + 4 * text.length) * Math.cos(aside);
      const y = 0.55 * y0 + 0.45 * y1 + 11 * Math.sin(aside);
      this.write(text, x, y, 13, "#000", true);
    });
  }

  drawNodes() {
    const { pen, radius } = this;
    pen.strokeStyle = "#000";
    pen.lineWidth = Math.min(2, Math.max(0.7, radius / 5));
    this.points.forEach(([x, y], v) => {
      pen.fillStyle = this.film.nodeColours[this.process.colours[v]];
      pen.beginPath();
      if (this.stubborn.has(v)) pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      else pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
      if (!this.process.maySwitch(v)) return;
      pen.beginPath();
      pen.arc(x, y, radius + Math.min(4, 0.3 * radius), 0, 2 * Math.PI);
      pen.stroke();
    });
  }

  drawNamesAndCounts() {
    const { radius } = this;
    this.points.forEach(([x, y], v) => {
      const ink = this.process.colours[v] ? "#000" : "#fff";
      this.write(this.film.marks[v] ?? "", x, y, Math.min(15, 1.2 * radius), ink, false);
      const count = this.process.counts[v];
      if (count) this.write(String(count), x + radius, y - radius - 5, 12, "#762a83", true);
    });
  }

  drawLevels() {
    let last = -Infinity;
    for (const { nodes } of this.film.levels) {
      const y = nodes.reduce((sum, v) => sum + this.points[v][1], 0) / nodes.length;
      if (y - last < 13) continue;
      last = y;
      const mean = meanSwitches(this.process, nodes);
      this.write(shortMean(mean), this.width - LEVEL_MARGIN / 2 - 2, y, 14, "#762a83", true);
    }
  }

  /** An arrow from each node to the one that it waits for. Within a row it makes a bow. */
  drawWaiting() {
    const { pen, film } = this;
    const outward = (y) => (y === this.points[0][1] ? -1 : 1);
    film.waiting.forEach((v, index) => {
      const [x0, y0] = this.points[v];
      const [x1, y1] = this.points[film.waiting[(index + 1) % film.waiting.length]];
      const bend = [(x0 + x1) / 2, (y0 + y1) / 2 + (y0 === y1 ? 70 * outward(y0) : 0)];
      const angle = Math.atan2(y1 - bend[1], x1 - bend[0]);
      const along = (distance, turn) => [
        x1 - distance * Math.cos(angle + turn),
        y1 - distance * Math.sin(angle + turn),
      ];
      pen.strokeStyle = pen.fillStyle = film.red;
      pen.lineWidth = 2.5;
      pen.beginPath();
      pen.moveTo(x0, y0);
      pen.quadraticCurveTo(...bend, ...along(this.radius + 8, 0));
      pen.stroke();
      pen.beginPath();
      pen.moveTo(...along(this.radius, 0));
      for (const side of [-1, 1]) {
        pen.lineTo(...along(this.radius + 14, (side * 6) / (this.radius + 14)));
      }
      pen.fill();
    });
    if (this.radius >= RADIUS_FOR_TEXT) return;
    for (const v of film.waiting) {
      const [x, y] = this.points[v];
      this.write(film.marks[v], Math.max(12, x), y + 24 * outward(y), 13, film.red, true);
    }
  }

  write(text, x, y, size, ink, hasHalo) {
    const { pen } = this;
    pen.font = `${hasHalo ? "bold " : ""}${size}px system-ui, sans-serif`;
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    if (hasHalo) {
      pen.strokeStyle = "#fff";
      pen.lineWidth = 4;
      pen.lineJoin = "round";
      pen.strokeText(text, x, y);
    }
    pen.fillStyle = ink;
    pen.fillText(text, x, y);
  }
}

function meanSwitches(process, nodes) {
  return nodes.reduce((sum, v) => sum + process.counts[v], 0) / nodes.length;
}

function shortMean(mean) {
  return String(Number(mean.toFixed(mean < 100 ? 1 : 0)));
}
