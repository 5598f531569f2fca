// The table of datasets. Only one page of rows is in the document, so that it stays quick with very many.
"use strict";

const PAGE_ROWS = 20;
const TEXT_COLUMNS = 2; // the name and the collection; the last column says whether a dataset has no conflict
const byId = (id) => document.getElementById(id);
const headings = [...document.querySelectorAll(".datasets th")];
const collator = new Intl.Collator("en", { numeric: true });
const datasets = JSON.parse(byId("data").textContent).map((cells) => ({
  cells,
  text: cells.slice(0, TEXT_COLUMNS).join(" ").toLowerCase(),
}));
let sorted = datasets;
let found = datasets;

const written = (value) =>
  typeof value === "boolean" ? (value ? "yes" : "no") : (value ?? "").toLocaleString("en");

function showFrom(first) {
  const rows = found.slice(first, first + PAGE_ROWS);
  const body = document.querySelector(".datasets tbody");
  body.replaceChildren();
  for (const { cells } of rows) {
    const row = body.insertRow();
    for (const value of cells) row.insertCell().textContent = written(value);
  }
  const range = `${written(first + 1)} to ${written(first + rows.length)} of ${written(found.length)}`;
  byId("count").textContent = rows.length ? range : "No dataset matches";
  for (const [id, start] of [["previous", first - PAGE_ROWS], ["next", first + PAGE_ROWS]]) {
    byId(id).disabled = start < 0 || start >= found.length;
    byId(id).onclick = () => showFrom(start);
  }
}

function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const kind = byId("kind").value;
  const isOfKind = (cells) => kind === "all" || kind === String(cells.at(-1));
  found = sorted.filter(({ cells, text }) => isOfKind(cells) && words.every((word) => text.includes(word)));
  showFrom(0);
}

// The first click sorts text from A to Z and numbers from the largest; the next one turns the order round.
function sortBy(column) {
  const isText = column < TEXT_COLUMNS;
  const before = headings[column].getAttribute("aria-sort");
  const ascending = before ? before === "descending" : isText;
  const compare = isText ? (a, b) => collator.compare(a ?? "", b ?? "") : (a, b) => a - b;
  for (const heading of headings) heading.removeAttribute("aria-sort");
  headings[column].setAttribute("aria-sort", ascending ? "ascending" : "descending");
  sorted = [...datasets].sort((a, b) => (ascending ? 1 : -1) * compare(a.cells[column], b.cells[column]));
  filter();
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(column)));
byId("search").addEventListener("input", filter);
byId("kind").addEventListener("change", filter);
filter();
