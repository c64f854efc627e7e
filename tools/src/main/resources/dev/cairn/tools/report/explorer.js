// The tree, and moving about in it: by the map, the table, the trail, Escape and the browser's own history.

const nodes = readNodes(report.nodes.length > 0 ? report.nodes : [[-1, ".", 0, 0, 1]]);
let shown = nodes[0];

function readNodes(rows) {
  const all = [];
  for (const [parentNumber, name, bytes, entryCount, kind] of rows) {
    const parent = all[parentNumber];
    const node = { number: all.length, parent, name, bytes, entryCount, isDirectory: kind === 1, children: [] };
    node.rank = parent ? parent.children.push(node) - 1 : 0;
    all.push(node);
  }
  all[0].name = report.root;
  all.filter((node) => node.children.length > 0 || !node.parent).forEach(addRest);
  return all;
}

/** Adds what a directory has beyond its listed children, so that they add up to it. */
function addRest(directory) {
  const bytes = Math.max(0, directory.bytes - d3.sum(directory.children, (child) => child.bytes));
  const entryCount = directory.entryCount - 1 - d3.sum(directory.children, (child) => child.entryCount);
  if (bytes > 0 || entryCount > 0) {
    const itself = directory.isDirectory ? "the directory itself" : "the file itself";
    const name = entryCount > 0 ? `the rest (${counted(entryCount, "entry", "entries")})` : itself;
    directory.children.push({ parent: directory, name, bytes, rank: 0, isRest: true, children: [] });
  }
}

function canOpen(node) {
  return node.children.length > 0;
}

function trailOf(node) {
  return node.parent ? [...trailOf(node.parent), node] : [node];
}

function pathOf(node) {
  return trailOf(node)
    .slice(1)
    .map((step) => step.name)
    .join("/");
}

/** Marks a node both in the map and in the table. */
function pointAt(node) {
  d3.selectAll("#map > .tile").classed("pointed", (tile) => tile.node === node);
  d3.selectAll("#contents tbody tr").classed("pointed", (row) => row === node);
}

function drawTrail(directory) {
  const trail = d3.select("#trail");
  trail.selectChildren().remove();
  const steps = trail.selectAll("li").data(trailOf(directory)).join("li");
  steps
    .append("button")
    .attr("class", "name")
    .attr("aria-current", (step) => (step === directory ? "location" : null))
    .text((step) => step.name)
    .on("click", (event, step) => goTo(step));
  steps
    .filter((step) => step === directory)
    .append("span")
    .attr("class", "faint")
    .text(`${formatSize(directory.bytes)} in ${counted(directory.entryCount, "entry", "entries")}`);
}

function drawTable(directory) {
  const body = d3.select("#contents tbody");
  body.selectChildren().remove();
  const rows = body
    .selectAll("tr")
    .data(directory.children)
    .join("tr")
    .attr("data-bytes", (node) => node.bytes)
    .on("pointerenter focusin", (event, node) => pointAt(node))
    .on("pointerleave focusout", () => pointAt(null));
  const names = rows.append("td");
  names
    .append("span")
    .attr("class", (node) => (node.isRest ? "swatch rest" : "swatch"))
    .style("--hue", hueOf);
  names
    .append((node) => document.createElement(canOpen(node) ? "button" : "span"))
    .attr("class", (node) => (node.isRest ? "faint" : "name"))
    .attr("title", (node) => (node.entryCount > 1 && !canOpen(node) ? "Too small for this report to list" : null))
    .text((node) => node.name + (node.isDirectory ? "/" : ""))
    .on("click", (event, node) => canOpen(node) && goTo(node));
  rows
    .append("td")
    .attr("class", "number")
    .attr("title", (node) => counted(node.bytes, "byte", "bytes"))
    .text((node) => formatSize(node.bytes));
  rows
    .append("td")
    .attr("class", "number faint")
    .text((node) => formatShare(node.bytes, directory.bytes));
  document.querySelector(".scroller").scrollTop = 0;
}

function show(directory) {
  const previous = shown;
  const hadFocus = document.getElementById("explorer").contains(document.activeElement);
  shown = directory;
  drawTrail(directory);
  drawTable(directory);
  drawMap(directory);
  if (hadFocus) {
    // The button that had the focus is gone. On the way back it goes to the directory that was left.
    const left = d3.selectAll("#contents button").filter((node) => trailOf(previous).includes(node));
    (left.node() ?? document.querySelector("#trail [aria-current]")).focus();
  }
}

function goTo(directory) {
  if (directory === shown) {
    return;
  }
  show(directory);
  try {
    history.pushState(null, "", `#${directory.number}`);
  } catch {
    // A mail program's preview may have no history. The trail still leads back.
  }
}

function showWhatTheAddressNames() {
  const named = nodes[Number(location.hash.slice(1))];
  show(named && canOpen(named) ? named : nodes[0]);
}

addEventListener("popstate", showWhatTheAddressNames);
addEventListener("keydown", (event) => event.key === "Escape" && shown.parent && goTo(shown.parent));
new ResizeObserver(() => drawMap(shown)).observe(document.getElementById("map"));
showWhatTheAddressNames();

