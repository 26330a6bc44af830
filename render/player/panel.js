"use strict";

const MOST_BUTTONS = 30;
const MOST_BUSY_NODES = 6;

const byId = (id) => document.getElementById(id);

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children); // strings become text, and never markup
  return made;
}

/** The text beside the drawing: the score, who may switch, and who has switched how often. */
class Panel {
  constructor(film, timeline, words) {
    this.film = film;
    this.timeline = timeline;
    this.process = timeline.process;
    this.words = words;
    byId("node").append(...film.names.map((name, v) => new Option(name, v)));
    byId("challenge").hidden = !film.isWhole;
    byId("switch").hidden = !film.isWhole || !film.names.length;
    const heading = film.levels.length ? "Mean switches" : "Most switches";
    byId("tally-heading").textContent = film.isWhole ? heading : `${heading} of the nodes shown`;
  }

  update() {
    const { timeline, words } = this;
    const switchable = this.process.switchable();
    byId("scrubber").max = timeline.length;
    byId("scrubber").value = timeline.step;
    byId("status").textContent = words.status();
    byId("score").textContent = words.score(switchable.length === 0);
    byId("resume").hidden = timeline.takenOverAt === null;
    if (this.film.names.length) byId("about").textContent = words.about(Number(byId("node").value));
    this.listSwitchable(switchable);
    this.showTally(this.film.levels.length ? this.levelRows() : this.busiestRows());
  }

  listSwitchable(nodes) {
    const more = nodes.length > MOST_BUTTONS ? `, of which the first ${MOST_BUTTONS}` : "";
    byId("switchable-heading").textContent = `May switch: ${grouped(nodes.length)}${more}`;
    const list = byId("switchable");
    const listed = nodes.slice(0, MOST_BUTTONS);
    if (String(listed) === this.listed) return;
    this.listed = String(listed);
    const hadFocus = list.contains(document.activeElement);
    const buttons = listed.map((v) => {
      return Object.assign(element("button", this.film.names[v]), { value: v });
    });
    list.replaceChildren(...buttons);
    if (hadFocus) (buttons[0] ?? byId("resume")).focus();
  }

  /** Each level's mean, and its ratio to the mean of the level above. */
  levelRows() {
    const means = this.film.levels.map(({ nodes }) => meanSwitches(this.process, nodes));
    return means.map((mean, k) => {
      const ratio = means[k - 1] ? ` (×${(mean / means[k - 1]).toFixed(2)})` : "";
      return [this.film.levels[k].name, mean, shortMean(mean) + ratio];
    });
  }

  busiestRows() {
    const { counts } = this.process;
    const ranked = [...counts.keys()].sort((u, v) => counts[v] - counts[u]);
    const busiest = ranked.slice(0, MOST_BUSY_NODES);
    return busiest.map((v) => [this.film.names[v], counts[v], grouped(counts[v])]);
  }

  showTally(rows) {
    const most = Math.max(1, ...rows.map(([, value]) => value));
    const lines = rows.map(([name, value, text]) => {
      const bar = Object.assign(element("div"), { className: "bar" });
      bar.style.width = `${(100 * value) / most}%`;
      return element("tr", element("td", name), element("td", bar), element("td", text));
    });
    byId("tally").replaceChildren(...lines);
  }
}
