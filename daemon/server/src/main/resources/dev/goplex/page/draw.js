// Elements and figures from plain values. Strings only ever become text nodes.

const MB = 2 ** 20;

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Leaves equal text alone, so that a selection survives and a screen reader says it once. */
export function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Leaves equal content alone, as `say` does. */
export function fill(id, ...children) {
  const old = [...byId(id).children];
  if (old.length !== children.length || old.some((child, i) => !child.isEqualNode(children[i]))) {
    byId(id).replaceChildren(...children);
  }
}

/** `columns` maps each heading to the class of its cells. */
export function table(columns, rows, whenEmpty) {
  if (rows.length === 0) return element("p", "empty", whenEmpty);
  const classes = Object.values(columns);
  const row = (tag, cells) => element("tr", "", ...cells.map((cell, i) => element(tag, classes[i], cell)));
  return element("table", "",
    element("thead", "", row("th", Object.keys(columns))),
    element("tbody", "", ...rows.map((cells) => row("td", cells))));
}

/** A small histogram. */
export function spread(names, counts) {
  const most = Math.max(...counts);
  const drawn = element("span", "spread", ...counts.map((count) => {
    const column = element("span", "");
    column.style.height = `${(100 * count) / most}%`;
    return column;
  }));
  drawn.role = "img";
  drawn.title = names.flatMap((name, i) => (counts[i] ? [`${name}: ${counts[i]}`] : [])).join(", ");
  return drawn;
}

export function bars(buckets) {
  const most = Math.max(...buckets.map((bucket) => bucket.count));
  return element("div", "bars", ...buckets.flatMap(({ name, count }) => {
    const bar = element("span", count ? "bar" : "");
    bar.style.width = `${(100 * count) / most}%`;
    return [element("span", "text", name), bar, element("span", "number", number(count))];
  }));
}

/** A path in a box of 100 by 100. It breaks at a missing value, and where `joined` is false. */
export function line(points, value, from, to, top) {
  return points.map((point, i) => {
    if (!value(point)) return "";
    const place = `${(100 * (point.at - from)) / (to - from)} ${100 - (100 * value(point)) / top}`;
    return i > 0 && point.joined && value(points[i - 1]) ? `L${place}` : `M${place}h0`;
  }).join("");
}

/** A size above this one whose half is round too. */
export function ceiling(size) {
  const unit = size > 800 * MB ? 1024 * MB : 100 * MB;
  return unit * Math.max(1, Math.ceil((1.05 * size) / unit));
}

export const number = (n) => n.toLocaleString("en");
export const plural = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
export const clock = (at) => new Date(at).toLocaleTimeString("en-GB");
export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

export function bytes(size) {
  return size < 1000 * MB ? `${Math.round(size / MB)} MB` : `${(size / 1024 / MB).toFixed(1)} GB`;
}

export function duration(seconds) {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}

export function elapsed(micros) {
  if (micros >= 1e6) return `${(micros / 1e6).toFixed(1)} s`;
  return `${(micros / 1000).toFixed(micros < 1e4 ? 1 : 0)} ms`;
}
