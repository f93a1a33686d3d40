// Pan and zoom.
"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const canvas = byId("canvas");
const scene = byId("scene");
const view = { x: 0, y: 0, scale: 1 };
const MARGIN = 28;
// Below this, names can't be read.
const READABLE = 0.7;

function paint() {
  scene.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
  scene.style.setProperty("--thin", Math.max(1, Math.round(0.5 / view.scale)));
}

function scaleToFit(box) {
  const room = canvas.getBoundingClientRect();
  const fitting = Math.min((room.width - 2 * MARGIN) / box.width, (room.height - 2 * MARGIN) / box.height);
  return Math.max(0.01, Math.min(1.25, fitting));
}

function centre(box, scale = scaleToFit(box)) {
  const room = canvas.getBoundingClientRect();
  view.scale = scale;
  view.x = room.width / 2 - (box.x + box.width / 2) * scale;
  view.y = room.height / 2 - (box.y + box.height / 2) * scale;
  paint();
}

function fit() {
  centre({ x: 0, y: 0, width: data.width, height: data.height });
}

// The box around some nodes, in the scene's units.
function boxOf(elements) {
  const boxes = elements.map((element) => {
    const { e: x, f: y } = element.transform.baseVal[0].matrix;
    const { width, height } = element.querySelector("rect");
    return { x, y, right: x + width.baseVal.value, bottom: y + height.baseVal.value };
  });
  const [x, y] = ["x", "y"].map((side) => Math.min(...boxes.map((box) => box[side])));
  const [right, bottom] = ["right", "bottom"].map((side) => Math.max(...boxes.map((box) => box[side])));
  return { x, y, width: right - x, height: bottom - y };
}

// Keeps the given point of the window, or else the middle of the canvas, where it is.
function zoom(factor, point) {
  const room = canvas.getBoundingClientRect();
  const [x, y] = point ? [point.clientX - room.left, point.clientY - room.top] : [room.width / 2, room.height / 2];
  const scale = Math.max(0.01, Math.min(4, view.scale * factor));
  view.x = x - ((x - view.x) * scale) / view.scale;
  view.y = y - ((y - view.y) * scale) / view.scale;
  view.scale = scale;
  paint();
}

canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event);
}, { passive: false });

let drag = null;
let wasDragged = false;
canvas.addEventListener("pointerdown", (event) => {
  drag = { fromX: event.clientX, fromY: event.clientY, x: view.x, y: view.y };
  wasDragged = false;
});
addEventListener("pointermove", (event) => {
  if (!drag) return;
  const [right, down] = [event.clientX - drag.fromX, event.clientY - drag.fromY];
  wasDragged ||= Math.hypot(right, down) > 4;
  if (!wasDragged) return;
  Object.assign(view, { x: drag.x + right, y: drag.y + down });
  paint();
});
for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (drag = null));

byId("zoom-in").addEventListener("click", () => zoom(1.5));
byId("zoom-out").addEventListener("click", () => zoom(1 / 1.5));
byId("fit").addEventListener("click", fit);
byId("theme").addEventListener("click", () => {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});
fit();
