// Search, the selected service and the panel. A user's text enters the page only as `textContent`.
const panel = byId("panel");
const search = byId("search");
const nodes = data.services.map((service, position) => ({
  ...service,
  element: byId(`n${position}`),
  text: service.words.join("\n").toLowerCase(),
  takes: [],
  users: [],
}));
for (const element of scene.querySelectorAll(".edge")) {
  const [from, to] = [nodes[element.dataset.from], nodes[element.dataset.to]];
  from.takes.push({ element, node: to });
  to.users.push({ element, node: from });
}
const neighbours = (node, direction) => [...new Set(node[direction].map((link) => link.node))];

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function addLinks(className, title, targets) {
  if (!targets.length) return;
  const list = add(panel, "section", "", className);
  if (title) add(list, "h3", `${title} (${targets.length})`);
  for (const target of targets) add(list, "button", target.id).addEventListener("click", () => visit(target));
}

function addSection({ title, rows }) {
  const section = add(panel, "section", "", title ? "" : "facts");
  if (title) add(section, "h3", title);
  for (const cells of rows) {
    const row = add(section, "div", "", cells[0] ? "row" : "row continued");
    for (const cell of cells.filter(Boolean)) add(row, "span", cell);
  }
}

function reset(title) {
  const marks = ["lit", "indirect", "selected", "match"];
  for (const element of scene.querySelectorAll(".lit, .indirect")) element.classList.remove(...marks);
  scene.classList.toggle("dimmed", title !== undefined);
  panel.hidden = title === undefined;
  panel.replaceChildren();
  add(panel, "h2", title);
}

// What it takes and what takes it are lit. What lies further along either way is half lit.
function light(start, direction) {
  const reached = new Set([start]);
  for (const node of reached) {
    for (const link of node[direction]) {
      for (const element of [link.element, link.node.element]) element.classList.add(node === start ? "lit" : "indirect");
      reached.add(link.node);
    }
  }
  for (const element of scene.querySelectorAll(".lit.indirect")) element.classList.remove("indirect");
}

function select(node) {
  reset(node.id);
  node.element.classList.add("lit", "selected");
  light(node, "takes");
  light(node, "users");
  const [facts, ...rest] = node.sections;
  addSection(facts);
  addLinks("takes", "Takes", neighbours(node, "takes"));
  addLinks("users", "Used by", neighbours(node, "users"));
  rest.forEach(addSection);
  panel.scrollTop = 0;
}

// Selects a service, and shows it with as many of its neighbours as can be read at once.
function visit(node) {
  select(node);
  const own = boxOf([node.element]);
  const distance = (element) => Math.hypot(boxOf([element]).x - own.x, boxOf([element]).y - own.y);
  const around = [...node.takes, ...node.users].map((link) => link.node.element);
  const shown = [node.element];
  for (const element of around.sort((one, other) => distance(one) - distance(other))) {
    if (scaleToFit(boxOf([...shown, element])) >= READABLE) shown.push(element);
  }
  centre(boxOf(shown), Math.min(1, scaleToFit(boxOf(shown))));
}

function matches() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const found = words.length ? nodes.filter((node) => words.every((word) => node.text.includes(word))) : [];
  const rank = (node) => (words.every((word) => node.id.toLowerCase().includes(word)) ? node.id.length : 1e6);
  return found.sort((one, other) => rank(one) - rank(other));
}

search.addEventListener("input", () => {
  if (!search.value.trim()) return reset();
  const found = matches();
  reset(found.length === 1 ? "1 match" : `${found.length} matches`);
  for (const node of found) node.element.classList.add("lit", "match");
  addLinks("matches", "", found);
  if (found.length) centre(boxOf(found.map((node) => node.element)));
});
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter") matches().slice(0, 1).forEach(visit);
});
canvas.addEventListener("click", (event) => {
  if (wasDragged) return;
  const node = nodes.find((node) => node.element.contains(event.target));
  if (!node) return reset();
  // The panel takes room, and from afar nothing can be read.
  if (panel.hidden || view.scale < READABLE) visit(node);
  else select(node);
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    search.value = "";
    reset();
  } else if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.select();
  }
});

byId("hub-key").hidden = !scene.querySelector(".hub");
if (data.focus !== null) visit(nodes[data.focus]);
