// The data, and numbers as text. The scripts are joined in order, and share one scope.
// Names reach the page only through text() and attr(), never as HTML.

const report = JSON.parse(document.getElementById("data").textContent);

const UNITS = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];
const formatCount = d3.format(",");

function formatSize(bytes) {
  let unit = 0;
  let value = bytes;
  while (value >= 999.5 && unit < UNITS.length - 1) {
    value /= 1000;
    unit++;
  }
  return `${value.toFixed(unit > 0 && value < 99.95 ? 1 : 0)} ${UNITS[unit]}`;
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

