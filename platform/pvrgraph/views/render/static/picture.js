// Two chosen leaves show their median and three paths that meet in it, in every panel of the picture.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
let chosen = [];

function add(parent, name, attributes, text) {
  const element = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function described(element) {
  return data.species[element] ? `${data.names[element]} (${data.species[element]})` : data.names[element];
}

function caveat(x, y) {
  return data.uncompared[x].includes(y) ? ", but their species were never compared" : "";
}

// Each panel returns a function that draws the chosen elements and returns their label's code, if the panel knows it.
function matrixPanel(group, { cell, elements, codes }) {
  const layer = group.querySelector(".pair");
  const side = cell * elements.length;
  const cells = add(group, "rect", { class: "cells", width: side, height: side });
  const tooltip = add(cells, "title", {});
  const cellAt = (event) => {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(group.getScreenCTM().inverse());
    return [y, x].map((offset) => Math.max(0, Math.min(elements.length - 1, Math.floor(offset / cell))));
  };
  cells.addEventListener("pointermove", (event) => {
    const [a, b] = cellAt(event);
    const [x, y] = [described(elements[a]), described(elements[b])];
    tooltip.textContent = a === b ? x : `${x}, ${y}: ${data.labels[codes[a][b]][0]}${caveat(elements[a], elements[b])}`;
  });
  cells.addEventListener("click", (event) => show([...new Set(cellAt(event))].map((place) => elements[place])));
  return () => {
    layer.replaceChildren();
    const [a, b] = chosen.map((element) => elements.indexOf(element));
    if (!(a >= 0 && b >= 0)) return undefined;
    for (const pen of [data.pens.markEdge, data.pens.mark]) {
      for (const [x, y] of [[a, b], [b, a]]) {
        add(layer, "rect", { x: x * cell, y: y * cell, width: cell, height: cell, ...pen });
      }
    }
    return codes[a][b];
  };
}

function callsPanel(group, { elements, codes, points, room }) {
  const layer = group.querySelector(".pair");
  addLeaves(group, elements);
  return () => {
    layer.replaceChildren();
    const ends = chosen.map((element) => elements.indexOf(element)).filter((place) => place >= 0);
    for (const [cx, cy] of ends.map((end) => points[end])) add(layer, "circle", { cx, cy, r: room + 2.5, ...data.pens.ring });
    return ends.length === 2 ? codes[ends[0]][ends[1]] : undefined;
  };
}

function diagramPanel(group, { spots, arcs, tips }) {
  const layer = group.querySelector(".pair");
  const into = spots.map(() => []);
  for (const [tail, head, dotted, points] of arcs) into[head].push({ tail, head, dotted, points });
  const spotOf = new Map(tips);
  addLeaves(group, [...spotOf.keys()]);
  const ring = ([cx, cy, r], kind) => add(layer, "circle", { class: kind, cx, cy, r, ...data.pens.ring });
  return () => {
    layer.replaceChildren();
    const ends = chosen.filter((element) => spotOf.has(element)).map((element) => spotOf.get(element));
    const { median, path } = ends.length === 2 ? medianPaths(into, ...ends) : { path: [] };
    for (const { points } of path) add(layer, "polyline", { points, ...data.pens.glow });
    for (const { points, dotted } of path) add(layer, "polyline", { points, ...data.pens[dotted ? "dotted" : "trace"] });
    const above = ends.length === 1 ? [...ancestors(into, ends[0]).keys()].flatMap((spot) => into[spot]) : [];
    for (const { points } of above) add(layer, "polyline", { points, ...data.pens.trace, "stroke-width": 1.3 });
    for (const end of ends) ring(spots[end], "end");
    if (median === undefined) return undefined;
    ring(spots[median], "median");
    return spots[median][3] >= 0 ? spots[median][3] : undefined;
  };
}

// Makes buttons of a panel's areas for genes, which come in the order of `elements`.
function addLeaves(group, elements) {
  group.querySelectorAll("[data-gene]").forEach((leaf, place) => {
    const element = elements[place];
    const attributes = { class: "leaf", role: "button", tabindex: 0, "aria-label": data.names[element] };
    for (const [key, value] of Object.entries(attributes)) leaf.setAttribute(key, value);
    leaf.addEventListener("click", () => choose(element));
    leaf.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose(element);
    });
  });
}

// Maps each ancestor of a spot to the first arc of a path from it down to that spot.
function ancestors(into, spot) {
  const found = new Map([[spot, null]]);
  for (const head of found.keys()) {
    for (const arc of into[head]) if (!found.has(arc.tail)) found.set(arc.tail, arc);
  }
  return found;
}

// Arcs lead to higher spots, so the deepest common ancestor is the one with the highest number.
function medianPaths(into, a, b) {
  const [aboveA, aboveB] = [ancestors(into, a), ancestors(into, b)];
  const median = [...aboveA.keys()].reduce((best, spot) => (aboveB.has(spot) ? Math.max(best, spot) : best), 0);
  const path = [];
  for (const [start, ways] of [[0, ancestors(into, median)], [median, aboveA], [median, aboveB]]) {
    for (let arc = ways.get(start); arc; arc = ways.get(arc.head)) path.push(arc);
  }
  return { median, path };
}

function choose(element) {
  if (chosen.length !== 1) show([element]);
  else show(chosen[0] === element ? [] : [chosen[0], element]);
}

function show(elements) {
  chosen = elements;
  const code = panels.map((draw) => draw()).findLast((found) => found !== undefined);
  const status = document.getElementById("status");
  const [x, y] = chosen.map((element) => data.names[element]);
  const bold = (text) => add(status, "b", {}, text);
  document.getElementById("clear").disabled = !chosen.length;
  if (!chosen.length) {
    status.replaceChildren("Click two leaves, or a cell of the map, to see their median.");
  } else if (chosen.length === 1) {
    status.replaceChildren(bold(x), " is chosen. Click a second leaf.");
  } else if (code === undefined) {
    status.replaceChildren(bold(x), " and ", bold(y), " meet in a prime. The map and the pvr graph show their label.");
  } else {
    const [label, colour] = data.labels[code];
    const swatch = add(status, "i", { style: `background: ${colour}` });
    const pair = [bold(x), " and ", bold(y)];
    status.replaceChildren("The median of the root, ", ...pair, " has the label ", swatch, bold(label), caveat(...chosen), ".");
  }
}

const panelsOf = (selector, panel, details) =>
  [...document.querySelectorAll(selector)].map((group, place) => panel(group, details[place]));
const panels = data && [
  ...panelsOf(".calls", callsPanel, data.calls),
  ...panelsOf(".matrix", matrixPanel, data.matrices),
  ...panelsOf(".diagram", diagramPanel, data.diagrams),
];
document.getElementById("fit").addEventListener("click", (event) => {
  event.target.setAttribute("aria-pressed", document.querySelector("main").classList.toggle("fit"));
});
if (data) {
  document.getElementById("clear").addEventListener("click", () => show([]));
  document.addEventListener("keydown", (event) => event.key === "Escape" && show([]));
  show(data.pair);
}
