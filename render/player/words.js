"use strict";

const LONGEST_NUMBER = 15; // characters
const DECIMALS = 12;

function grouped(number) {
  return number.toLocaleString("en");
}

function switchesText(count) {
  return `${grouped(count)} ${count === 1 ? "switch" : "switches"}`;
}

/** A quotient of two positive BigInts, cut to six digits. */
function roughly(numerator, denominator) {
  const shift = String(denominator).length + 6;
  const digits = String((numerator * 10n ** BigInt(shift)) / denominator);
  return `≈${digits[0]}.${digits.slice(1, 6)}e${digits.length - 1 - shift}`;
}

/** The sentences of the page. */
class Words {
  constructor(film, timeline) {
    this.film = film;
    this.timeline = timeline;
    this.process = timeline.process;
  }

  /** A whole weight in the user's own unit: exact if that is short, and else marked with ≈. */
  amount(whole) {
    const numerator = BigInt(whole) * BigInt(this.film.unit[0]);
    const denominator = BigInt(this.film.unit[1]);
    const scaled = numerator * 10n ** BigInt(DECIMALS);
    let text = `${numerator}/${denominator}`;
    if (scaled % denominator === 0n) {
      const digits = String(scaled / denominator).padStart(DECIMALS + 1, "0");
      text = `${digits.slice(0, -DECIMALS)}.${digits.slice(-DECIMALS)}`.replace(/\.?0*$/, "");
    }
    return text.length <= LONGEST_NUMBER ? text : roughly(numerator, denominator);
  }

  status() {
    const { step, length, takenOverAt } = this.timeline;
    const unit = this.film.roundEnds && takenOverAt === null ? "Round" : "Step";
    const scope = this.film.isWhole ? "" : " among these nodes";
    const conflicts = `Conflicts${scope}: ${this.amount(this.process.allConflicts)}.`;
    return `${unit} ${grouped(step)} of ${grouped(length)}. ${conflicts} ${this.outlook()}`;
  }

  outlook() {
    const next = this.timeline.upcoming();
    if (next.length === 1) return `Next: ${this.film.names[next[0]]}.`;
    if (this.timeline.step < this.timeline.length) return `Next: ${grouped(next.length)} nodes.`;
    if (this.timeline.takenOverAt !== null) return "Your move.";
    return `${this.film.ending[0].toUpperCase()}${this.film.ending.slice(1)}.`;
  }

  /** How the reader's run compares with ours. */
  score(isStable) {
    const { goal, allSwitches } = this.film;
    const { switches, takenOverAt } = this.timeline;
    if (takenOverAt === null) {
      const aim = goal ? ` Can you make ${goal} than ${switchesText(allSwitches)}?` : "";
      return `To take over, choose a ringed node.${aim}`;
    }
    const state = `Your run has ${switchesText(switches)}${isStable ? ", and is over" : " so far"}.`;
    if (!goal) return state;
    const isBetter = goal === "more" ? switches > allSwitches : isStable && switches < allSwitches;
    if (isBetter) return `${state} That beats the ${grouped(allSwitches)} of this one.`;
    if (isStable && switches === allSwitches) return `${state} That equals this one.`;
    return `${state} The one to beat has ${grouped(allSwitches)}.`;
  }

  about(v) {
    const count = `${this.film.names[v]} has made ${switchesText(this.process.counts[v])}.`;
    return this.film.isWhole ? `${count} ${this.prospect(v)}` : count;
  }

  prospect(v) {
    const { allowances, conflicts, degrees } = this.process;
    if (allowances.get(v) === Infinity) return "It is driven, so it may switch at any time.";
    if (allowances.has(v)) return `It is driven, and may make ${allowances.get(v)} in all.`;
    if (this.film.stubborn.includes(v)) return "It is stubborn.";
    const threshold = this.process.threshold(v);
    if (threshold > degrees[v]) return "It never leaves this colour.";
    const verdict = this.process.maySwitch(v) ? "may" : "may not";
    return (
      `It ${verdict} switch: it has ${this.amount(conflicts[v])} of ${this.amount(degrees[v])} ` +
      `in conflict, and needs ${this.amount(threshold)}.`
    );
  }
}
