// Draws a directory as tiles, with the contents of the larger ones inside them.

const HUES = [208, 28, 152, 338, 262, 48, 184, 4, 96, 300];
const HEADING_PIXELS = 21;
const MIN_FRAME_PIXELS = 56;
const MIN_LABEL_WIDTH_PIXELS = 62;
const TWO_LINES_PIXELS = 38;

function hueOf(node) {
  return HUES[node.rank % HUES.length];
}

/** Shares a rectangle out among a directory's children. Those too small to be seen get no tile. */
function layOut(directory, left, top, width, height, gap) {
  const parent = d3
    .hierarchy(directory, (node) => (node === directory ? node.children : null))
    .sum((node) => (node === directory ? 0 : node.bytes));
  d3.treemap().size([width, height]).paddingInner(gap).round(true)(parent);
  return (parent.children ?? [])
    .map((cell) => ({
      node: cell.data,
      left: left + cell.x0,
      top: top + cell.y0,
      width: cell.x1 - cell.x0,
      height: cell.y1 - cell.y0,
    }))
    .filter((tile) => tile.width >= 1 && tile.height >= 1);
}

function isFrame(tile) {
  return canOpen(tile.node) && Math.min(tile.width, tile.height) >= MIN_FRAME_PIXELS;
}

function addTiles(parents, tilesOf) {
  return parents
    .selectChildren(".tile")
    .data(tilesOf)
    .join("div")
    .attr("class", "tile")
    .classed("rest", (tile) => tile.node.isRest)
    .attr("title", (tile) => `${pathOf(tile.node)}\n${formatSize(tile.node.bytes)}`)
    .style("left", (tile) => `${tile.left}px`)
    .style("top", (tile) => `${tile.top}px`)
    .style("width", (tile) => `${tile.width}px`)
    .style("height", (tile) => `${tile.height}px`);
}

function addLabels(tiles, minWidth) {
  const wide = tiles.filter((tile) => tile.width >= minWidth && tile.height >= HEADING_PIXELS);
  wide.append("div").text((tile) => tile.node.name);
  wide
    .filter((tile) => tile.height >= TWO_LINES_PIXELS && tile.width >= MIN_LABEL_WIDTH_PIXELS)
    .append("div")
    .text((tile) => formatSize(tile.node.bytes));
}

function drawMap(directory) {
  const map = d3.select("#map");
  map.selectChildren().remove();
  const outer = addTiles(map, layOut(directory, 0, 0, map.node().clientWidth, map.node().clientHeight, 3))
    .classed("outer", true)
    .classed("opens", (tile) => canOpen(tile.node))
    .style("--hue", (tile) => hueOf(tile.node))
    .on("click", (event, tile) => canOpen(tile.node) && goTo(tile.node))
    .on("pointerenter", (event, tile) => pointAt(tile.node))
    .on("pointerleave", () => pointAt(null));
  // Even the start of a name helps to find an outer tile in the table.
  addLabels(
    outer.filter((tile) => !isFrame(tile)),
    MIN_LABEL_WIDTH_PIXELS / 2,
  );

  const frames = outer.filter(isFrame);
  const headings = frames.append("div");
  headings.append("bdi").text((tile) => tile.node.name);
  headings.append("span").text((tile) => `  ${formatSize(tile.node.bytes)}`);
  // Half a size would mislead, so the name has the room.
  headings
    .filter((tile, number, all) => all[number].scrollWidth > all[number].clientWidth)
    .select("span")
    .remove();
  const inside = (tile) => layOut(tile.node, 3, HEADING_PIXELS, tile.width - 6, tile.height - HEADING_PIXELS - 3, 1);
  addLabels(addTiles(frames, inside), MIN_LABEL_WIDTH_PIXELS);
}

