// Pan and zoom, choosing two genes in a picture, and copy buttons. Every page works without this.
"use strict";

const ZOOM_STEP = 1.3;
const DRAG_PIXELS = 4; // a pointer that has moved further was no click
let latestRequest = 0;

// The cookie has the token now, and an address that is copied or bookmarked should not.
function forgetToken() {
  const address = new URL(location);
  if (!address.searchParams.has("token")) return;
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}

// A zoomed picture is wider than its canvas, so scroll bars, fingers and arrow keys all pan it.
function zoom(canvas, factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
  const svg = canvas.querySelector("svg");
  const before = svg.getBoundingClientRect().width;
  const after = Math.min(Math.max(before * factor, 120), 8 * svg.viewBox.baseVal.width);
  const [left, top] = [canvas.scrollLeft + x, canvas.scrollTop + y];
  canvas.classList.add("zoomed");
  svg.style.width = `${after}px`;
  canvas.scrollTo((left * after) / before - x, (top * after) / before - y);
}

function fit(canvas) {
  canvas.classList.remove("zoomed");
  canvas.querySelector("svg").style.width = "";
}

function setUpPicture(figure) {
  const canvas = figure.querySelector(".canvas");
  const factors = { in: ZOOM_STEP, out: 1 / ZOOM_STEP };
  for (const button of figure.querySelectorAll("[data-zoom]")) {
    const factor = factors[button.dataset.zoom];
    button.hidden = false;
    button.addEventListener("click", () => (factor ? zoom(canvas, factor) : fit(canvas)));
  }
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return; // a pinch counts as Ctrl
    event.preventDefault();
    const box = canvas.getBoundingClientRect();
    zoom(canvas, Math.exp(-event.deltaY / 300), event.clientX - box.left, event.clientY - box.top);
  }, { passive: false });

  let dragged = 0;
  canvas.addEventListener("pointerdown", () => (dragged = 0));
  canvas.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1 || event.pointerType !== "mouse") return;
    dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
    canvas.scrollBy(-event.movementX, -event.movementY);
  });
  canvas.addEventListener("click", (event) => dragged > DRAG_PIXELS && event.stopPropagation(), true);
}

function setUpMedian(form, canvas) {
  const [x, y, answer] = [form.elements.x, form.elements.y, document.querySelector("#answer")];
  const genes = () => [...canvas.querySelectorAll("[data-gene]")];

  function markGenes() {
    for (const gene of genes()) {
      gene.setAttribute("role", "button");
      gene.setAttribute("tabindex", "0");
      gene.setAttribute("aria-label", gene.dataset.gene);
      gene.setAttribute("aria-pressed", [x.value, y.value].includes(gene.dataset.gene));
    }
  }

  // The server draws the paths. Only the parts that change are swapped, which keeps the zoom and the focus.
  async function showMedian() {
    const address = new URL(location);
    address.searchParams.set("x", x.value);
    address.searchParams.set("y", y.value);
    const request = ++latestRequest;
    const text = await fetch(address).then((response) => response.text(), () => null);
    if (request !== latestRequest) return;
    const page = new DOMParser().parseFromString(text ?? "", "text/html");
    if (!page.querySelector("#answer")) {
      answer.textContent = page.querySelector("#cause")?.textContent ?? "The app does not answer. Does pvr web still run?";
      return;
    }
    const focused = document.activeElement.dataset?.gene;
    const [old, fresh] = [canvas, page.querySelector(".canvas")].map((each) => each.querySelector("svg"));
    fresh.style.width = old.style.width;
    old.replaceWith(fresh);
    answer.replaceChildren(...page.querySelector("#answer").childNodes);
    const links = (root) => root.querySelectorAll("#picture .tabs a, #picture .tools a");
    links(page).forEach((link, place) => (links(document)[place].href = link.getAttribute("href")));
    history.replaceState(null, "", address);
    markGenes();
    genes().find((gene) => gene.dataset.gene === focused)?.focus({ preventScroll: true });
  }

  function choose(name) {
    if (!x.value || y.value) [x.value, y.value] = [name, ""];
    else if (x.value === name) x.value = "";
    else y.value = name;
    markGenes();
    if (y.value) return showMedian();
    latestRequest++;
    answer.textContent = x.value && `${x.value} is chosen. Now choose another.`;
  }

  canvas.addEventListener("click", (event) => {
    const gene = event.target.closest("[data-gene]");
    if (gene) choose(gene.dataset.gene);
  });
  canvas.addEventListener("keydown", (event) => {
    if (!event.target.dataset.gene || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    choose(event.target.dataset.gene);
  });
  markGenes();
}

function addCopyButton(block) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy" });
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(block.textContent);
    button.textContent = "Copied";
  });
  block.after(button);
}

forgetToken();
document.querySelectorAll(".picture").forEach(setUpPicture);
if (navigator.clipboard) document.querySelectorAll("[data-copy]").forEach(addCopyButton);
const medianForm = document.querySelector("#median form");
if (medianForm) setUpMedian(medianForm, document.querySelector("#picture .canvas"));
