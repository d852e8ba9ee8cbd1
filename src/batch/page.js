// @ts-check
// Sorts the tables of the report, and draws its plots from the table of instances. Names reach
// the page through textContent alone.
"use strict";

/** @typedef {{name: string, verdict: string, times: (number|null)[]}} Instance
 * A time is Infinity where the instance is unsolved, and null where there is no row. */
/** @typedef {{at: (value: number) => number, ticks: [number, string][], label: string}} Axis
 * `at` maps a value into [0, 1]. */

// A colour means a configuration and nothing else. When the colours run out, the line changes.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c6d31", "#7f7f7f"];
const LINES = [
  { border: "solid", dashes: "none" },
  { border: "dashed", dashes: "9 4" },
  { border: "dotted", dashes: "2 3" },
];
const BOX = { left: 74, right: 485, top: 12, bottom: 372 };
const FIRST_CONFIGURATION = 3;
const LEAST_SECONDS = 1e-4;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const table = /** @type {HTMLTableElement} */ (byId("instances"));
const labels = [...table.rows[0].cells].slice(FIRST_CONFIGURATION).map((cell) => cell.textContent ?? "");

/** @param {HTMLTableCellElement} cell */
function secondsOf(cell) {
  if (cell.classList.contains("absent")) return null;
  return cell.dataset.seconds ? Math.max(Number(cell.dataset.seconds), LEAST_SECONDS) : Infinity;
}

/** @type {Instance[]} */
const instances = [...table.tBodies[0].rows].map((row) => ({
  name: row.cells[0].textContent ?? "",
  verdict: row.cells[2].textContent ?? "",
  times: [...row.cells].slice(FIRST_CONFIGURATION).map(secondsOf),
}));

/** Numbers come before words, which are in natural order.
 * @param {HTMLTableElement} sorted @param {HTMLTableCellElement} heading */
function sortBy(sorted, heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of sorted.rows[0].cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keyed = [...sorted.tBodies[0].rows].map((row) => {
    const cell = row.cells[heading.cellIndex];
    const text = cell.textContent ?? "";
    const number = Number(cell.dataset.seconds ?? text);
    return { row, text, number: Number.isNaN(number) ? Infinity : number };
  });
  const collator = new Intl.Collator("en", { numeric: true });
  keyed.sort((a, b) => sign * (a.number - b.number || collator.compare(a.text, b.text)));
  sorted.tBodies[0].replaceChildren();
  for (const { row } of keyed) sorted.tBodies[0].append(row);
}

/** @param {HTMLTableElement} sorted */
function makeSortable(sorted) {
  for (const heading of sorted.rows[0].cells) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortBy(sorted, heading));
  }
}

/** @param {Element} parent @param {string} tag
 * @param {Record<string, string|number>} attributes @param {string} [text] */
function draw(parent, tag, attributes, text) {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text ?? "";
  return parent.appendChild(element);
}

/** Whole powers of ten round every time, and then a line for the unsolved if that is asked for.
 * @param {string} label @param {boolean} withUnsolved @returns {Axis} */
function timeAxis(label, withUnsolved) {
  const powers = instances.flatMap(({ times }) => times).filter(Number.isFinite).map((time) => Math.log10(Number(time)));
  const low = Math.floor(powers.reduce((a, b) => Math.min(a, b), powers[0] ?? -3));
  const high = Math.ceil(powers.reduce((a, b) => Math.max(a, b), low + 1));
  const end = withUnsolved ? 0.88 : 1;
  /** @type {[number, string][]} */
  const ticks = withUnsolved ? [[Infinity, "unsolved"]] : [];
  for (let power = low; power <= high; power++) ticks.push([10 ** power, (10 ** power).toFixed(Math.max(-power, 0))]);
  return { at: (time) => (time === Infinity ? 1 : (end * (Math.log10(time) - low)) / (high - low)), ticks, label };
}

/** @param {string} label @param {number} most @returns {Axis} */
function countAxis(label, most) {
  const unit = 10 ** Math.max(Math.floor(Math.log10(most / 8)), 0);
  const step = unit * ([1, 2, 5].find((factor) => most <= 8 * unit * factor) ?? 10);
  /** @type {[number, string][]} */
  const ticks = [];
  for (let count = 0; count <= most; count += step) ticks.push([count, String(count)]);
  return { at: (count) => count / most, ticks, label };
}

/** Clears a plot and draws its axes. Returns the place of a pair of values.
 * @param {Element} svg @param {Axis} across @param {Axis} up
 * @returns {(x: number, y: number) => [number, number]} */
function frame(svg, across, up) {
  const { left, right, top, bottom } = BOX;
  const xOf = (/** @type {number} */ value) => left + across.at(value) * (right - left);
  const yOf = (/** @type {number} */ value) => bottom - up.at(value) * (bottom - top);
  svg.replaceChildren();
  for (const [value, text] of across.ticks) {
    draw(svg, "line", { class: "rule", x1: xOf(value), x2: xOf(value), y1: top, y2: bottom });
    draw(svg, "text", { x: xOf(value), y: bottom + 18, "text-anchor": "middle" }, text);
  }
  for (const [value, text] of up.ticks) {
    draw(svg, "line", { class: "rule", x1: left, x2: right, y1: yOf(value), y2: yOf(value) });
    draw(svg, "text", { x: left - 8, y: yOf(value) + 4, "text-anchor": "end" }, text);
  }
  draw(svg, "text", { x: (left + right) / 2, y: bottom + 40, "text-anchor": "middle" }, across.label);
  draw(svg, "text", { transform: `translate(14 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, up.label);
  return (x, y) => [xOf(x), yOf(y)];
}

function drawCactus() {
  const svg = byId("cactus");
  const place = frame(svg, countAxis("instances solved", instances.length), timeAxis("seconds", false));
  const curves = labels.map((label, c) => ({
    label,
    colour: COLOURS[c % COLOURS.length],
    ...LINES[Math.floor(c / COLOURS.length) % LINES.length],
    times: instances.map(({ times }) => times[c] ?? Infinity),
  }));
  if (labels.length > 1) {
    const times = instances.map((instance) => Math.min(...instance.times.map((time) => time ?? Infinity)));
    curves.push({ label: "virtual best", colour: "var(--ink)", ...LINES[2], times });
  }
  for (const { label, colour, border, dashes, times } of curves) {
    const points = times.filter(Number.isFinite).sort((a, b) => a - b).map((time, i) => place(i + 1, time));
    const style = `fill: none; stroke: ${colour}; stroke-width: 2; stroke-dasharray: ${dashes}`;
    draw(draw(svg, "polyline", { points: points.join(" "), style }), "title", {}, label);
    for (const [cx, cy] of points.slice(-1)) draw(svg, "circle", { cx, cy, r: 3.5, style: `fill: ${colour}` });
    const entry = draw(byId("legend"), "span", {});
    draw(entry, "i", { style: `border-top: 3px ${border} ${colour}` });
    entry.append(`${label} (${points.length})`);
  }
}

const across = /** @type {HTMLSelectElement} */ (byId("across"));
const up = /** @type {HTMLSelectElement} */ (byId("up"));

function drawScatter() {
  const svg = byId("scatter");
  const [a, b] = [across.selectedIndex, up.selectedIndex];
  const place = frame(svg, timeAxis(`${labels[a]}, seconds`, true), timeAxis(`${labels[b]}, seconds`, true));
  draw(svg, "line", { class: "guide", x1: BOX.left, y1: BOX.bottom, x2: BOX.right, y2: BOX.top });
  const shown = (/** @type {number} */ time) => (time === Infinity ? "unsolved" : `${time} s`);
  for (const { name, verdict, times } of instances) {
    const [x, y] = [times[a], times[b]];
    if (x === null || y === null) continue;
    const [cx, cy] = place(x, y);
    const dot =
      verdict === "nonempty" || verdict === "empty"
        ? draw(svg, "circle", { class: `mark ${verdict}`, cx, cy, r: 3.5 })
        : draw(svg, "path", { class: "mark", d: `M${cx - 4} ${cy - 4}l8 8m0 -8l-8 8` });
    draw(dot, "title", {}, `${name}\n${labels[a]}: ${shown(x)}\n${labels[b]}: ${shown(y)}`);
  }
  byId("scatter-caption").textContent =
    `Above the diagonal ${labels[a]} is faster, below it ${labels[b]}. ` +
    "A full dot is nonempty, a ring is empty, and a cross has no verdict. Point at one for its name.";
}

/** Choosing the configuration of the other axis swaps the two. */
function startScatter() {
  for (const select of [across, up]) for (const label of labels) select.add(new Option(label));
  up.selectedIndex = 1;
  let chosen = [0, 1];
  for (const [axis, other] of [up, across].entries()) {
    (axis ? up : across).addEventListener("change", () => {
      if (across.selectedIndex === up.selectedIndex) other.selectedIndex = chosen[axis];
      chosen = [across.selectedIndex, up.selectedIndex];
      drawScatter();
    });
  }
  drawScatter();
}

for (const sorted of document.querySelectorAll("table")) makeSortable(sorted);
const filter = /** @type {HTMLInputElement} */ (byId("filter"));
filter.addEventListener("input", () => {
  for (const row of table.tBodies[0].rows) row.hidden = !row.cells[0].textContent?.includes(filter.value);
});
drawCactus();
if (labels.length > 1) startScatter();
