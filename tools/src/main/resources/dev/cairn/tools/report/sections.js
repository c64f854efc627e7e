// The head of the page, and the tables below the map.

function addRows(section, note, items) {
  if (note) {
    d3.select(`${section} .note`).text(note);
  }
  d3.select(`${section} table`).attr("hidden", items.length === 0 ? "" : null);
  return d3.select(`${section} tbody`).selectAll("tr").data(items).join("tr");
}

function addCell(rows, classes, text) {
  return rows.append("td").attr("class", classes).text(text);
}

function addBars(rows, bytesOf) {
  const longest = d3.max(rows.data(), bytesOf) || 1;
  return rows
    .append("td")
    .attr("class", "bar")
    .append("div")
    .style("width", (item) => `${(100 * bytesOf(item)) / longest}%`);
}

/** Writes a path with its directories fainter than its last name. */
function writePaths(places, pathOfItem) {
  const nameStart = (item) => pathOfItem(item).slice(0, -1).lastIndexOf("/") + 1;
  places.classed("name", true);
  places
    .append("span")
    .attr("class", "faint")
    .text((item) => pathOfItem(item).slice(0, nameStart(item)));
  places.append("span").text((item) => pathOfItem(item).slice(nameStart(item)));
}

function growthOf(item) {
  return item.bytes - item.earlierBytes;
}

function directionOf(item) {
  return growthOf(item) > 0 ? "grown" : growthOf(item) < 0 ? "shrunk" : "";
}

function drawHead() {
  document.title = `Disk space: ${report.root}`;
  d3.select("#root").text(report.root);
  const { growth, duplicates } = report;
  const figures = [
    [report.apparent ? "Total length" : "Space on disk", formatSize(nodes[0].bytes)],
    growth && [`Since ${growth.since}`, formatChange(growthOf(growth)), directionOf(growth)],
    ["Files", formatCount(d3.sum(report.ages, (age) => age.count))],
    duplicates?.spareBytes > 0 && [
      "Length of spare copies",
      (duplicates.incomplete ? "at least " : "") + formatSize(duplicates.spareBytes),
    ],
    ["Scanned", report.created],
  ];
  for (const [label, value, direction] of figures.filter(Boolean)) {
    const figure = d3.select("#figures").append("div");
    figure.append("dt").text(label);
    figure.append("dd").attr("class", direction).text(value);
  }
  const caveats = report.caveats.map((caveat) => `Note: ${caveat}.`);
  d3.select("#caveats").selectAll("li").data(caveats).join("li").attr("class", "name").text(String);
}

function drawGrowth(growth) {
  const totals = `From ${formatSize(growth.earlierBytes)} on ${growth.since} to ${formatSize(growth.bytes)}.`;
  const more =
    growth.changes.length > 0
      ? "A directory’s change includes any listed below it. A path also loses its space, without being deleted, " +
        "if the scan could not read it or its files now count under another name."
      : "No path changed in size.";
  d3.select("#growth").attr("hidden", null);
  const rows = addRows("#growth", `${totals} ${more}`, growth.changes);
  writePaths(rows.append("td"), (change) => change.name);
  addCell(rows, "number faint optional", (change) => (change.earlierBytes ? formatSize(change.earlierBytes) : "–"));
  addCell(rows, "number faint optional", (change) => (change.bytes ? formatSize(change.bytes) : "–"));
  addCell(
    rows,
    (change) => `number ${directionOf(change)}`,
    (change) => formatChange(growthOf(change)),
  );
  addBars(rows, (change) => Math.abs(growthOf(change))).attr("class", directionOf);
}

function drawGroups(section, note, groups) {
  const rows = addRows(section, note, groups).attr("data-bytes", (group) => group.bytes);
  addCell(
    rows,
    (group) => (group.isRest ? "faint" : "name"),
    (group) => group.name,
  );
  addCell(rows, "number faint", (group) => formatCount(group.count));
  addCell(rows, "number", (group) => formatSize(group.bytes));
  addBars(rows, (group) => group.bytes);
}

/** Every file has an age, so the ages tell what the listed extensions leave over. */
function drawExtensionsAndAges() {
  const total = (groups, field) => d3.sum(groups, (group) => group[field]);
  const leftOver = (field) => Math.max(0, total(report.ages, field) - total(report.extensions, field));
  const rest = { name: "the rest", bytes: leftOver("bytes"), count: leftOver("count"), isRest: true };
  const note = `Regular files take ${formatSize(total(report.ages, "bytes"))} together.`;
  drawGroups("#extensions", note, rest.count > 0 ? [...report.extensions, rest] : report.extensions);
  drawGroups("#ages", null, report.ages);
}

function drawFiles(files) {
  const bytes = d3.sum(files, (file) => file.bytes);
  const note = files.length > 0 ? `These take ${formatShare(bytes, nodes[0].bytes)} of the total.` : "There are no files.";
  const rows = addRows("#files", note, files);
  writePaths(rows.append("td"), (file) => file.name);
  addCell(rows, "number", (file) => formatSize(file.bytes));
}

function describeDuplicates(duplicates) {
  if (!duplicates) {
    return "Not looked for: the scan recorded no digests of the files’ contents.";
  }
  const found =
    duplicates.groupCount > 0
      ? `${counted(duplicates.groupCount, "file has", "files have")} copies. Spare is the length of all copies but one.`
      : "No file has a copy.";
  return duplicates.incomplete ? `${found} Some files have no sound digest, so there may be more.` : found;
}

function drawDuplicates(duplicates) {
  const rows = addRows("#duplicates", describeDuplicates(duplicates), duplicates?.groups ?? []);
  const paths = rows.append("td");
  writePaths(
    paths
      .selectAll("div")
      .data((group) => group.paths)
      .join("div"),
    String,
  );
  paths
    .filter((group) => group.count > group.paths.length)
    .append("div")
    .attr("class", "faint")
    .text((group) => `and ${formatCount(group.count - group.paths.length)} more`);
  addCell(rows, "number faint", (group) => `${formatCount(group.count)} × ${formatSize(group.bytes)}`);
  addCell(rows, "number", (group) => formatSize(group.spareBytes));
}

drawHead();
if (report.growth) {
  drawGrowth(report.growth);
}
drawExtensionsAndAges();
drawFiles(report.files);
drawDuplicates(report.duplicates);
