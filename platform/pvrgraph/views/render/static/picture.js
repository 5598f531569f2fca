// Two chosen leaves show their median and three paths that meet in it, in every panel of the picture.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const MOST_TOOLTIPS = 5000;
let chosen = data.pair;

function add(parent, name, attributes, text) {
  const element = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function described(element) {
  return data.species[element] ? `${data.names[element]} (${data.species[element]})` : data.names[element];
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
    tooltip.textContent = a === b ? x : `${x}, ${y}: ${data.labels[codes[a][b]][0]}`;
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

function diagramPanel(group, { spots, arcs, tips, pitch, below }) {
  const layer = group.querySelector(".pair");
  const into = spots.map(() => []);
  for (const [tail, head, dotted, points] of arcs) into[head].push({ tail, head, dotted, points });
  for (const [cx, cy, r, code] of spots.length <= MOST_TOOLTIPS ? spots : []) {
    if (code >= 0) add(add(group, "circle", { class: "vertex", cx, cy, r }), "title", {}, data.labels[code][0]);
  }
  for (const [element, spot] of Object.entries(tips).sort((a, b) => a[1] - b[1])) {
    addLeaf(group, Number(element), spots[spot], pitch, below);
  }
  const ring = ([cx, cy, r], kind) => add(layer, "circle", { class: kind, cx, cy, r, ...data.pens.ring });
  return () => {
    layer.replaceChildren();
    const ends = chosen.filter((element) => element in tips).map((element) => tips[element]);
    const { median, path } = ends.length === 2 ? medianPaths(into, ...ends) : { path: [] };
    for (const { points } of path) add(layer, "polyline", { points, ...data.pens.glow });
    for (const { points, dotted } of path) add(layer, "polyline", { points, ...data.pens[dotted ? "dotted" : "trace"] });
    for (const end of ends) ring(spots[end], "end");
    if (median === undefined) return undefined;
    ring(spots[median], "median");
    return spots[median][3] >= 0 ? spots[median][3] : undefined;
  };
}

function addLeaf(group, element, [x, y], pitch, below) {
  const area = { x: x - pitch / 2, y: y - 8, width: pitch, height: below - y + 8, rx: 4 };
  const leaf = add(group, "rect", { class: "leaf", ...area, role: "button", tabindex: 0 });
  leaf.setAttribute("aria-label", data.names[element]);
  add(leaf, "title", {}, described(element));
  leaf.addEventListener("click", () => choose(element));
  leaf.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    choose(element);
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
    status.replaceChildren("The median of the root, ", ...pair, " has the label ", swatch, bold(label), ".");
  }
}

const panels = [
  ...[...document.querySelectorAll(".matrix")].map((group, place) => matrixPanel(group, data.matrices[place])),
  ...[...document.querySelectorAll(".diagram")].map((group, place) => diagramPanel(group, data.diagrams[place])),
];
document.getElementById("clear").addEventListener("click", () => show([]));
document.addEventListener("keydown", (event) => event.key === "Escape" && show([]));
document.getElementById("fit").addEventListener("click", (event) => {
  event.target.setAttribute("aria-pressed", document.querySelector("main").classList.toggle("fit"));
});
show(chosen);
