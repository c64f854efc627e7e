// The data, and numbers as text. The scripts are joined in order, and share one scope.
// Names reach the page only through text() and attr(), never as HTML.

const report = JSON.parse(document.getElementById("data").textContent);

const UNITS = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];
const formatCount = d3.format(",");

/** Rounds as cairn du does. */
function formatSize(bytes) {
  let unit = 0;
  let value = bytes;
  while (value >= 999.5 && unit < UNITS.length - 1) {
    value /= 1000;
    unit++;
  }
  const tenths = Math.round(value * 10);
  return `${unit > 0 && tenths < 100 ? (tenths / 10).toFixed(1) : Math.round(value)} ${UNITS[unit]}`;
}

function formatChange(bytes) {
  return (bytes > 0 ? "+" : bytes < 0 ? "−" : "") + formatSize(Math.abs(bytes));
}

function formatShare(part, whole) {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  return part > 0 && percent < 0.05 ? "<0.1%" : `${percent.toFixed(1)}%`;
}

function counted(count, one, many) {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

