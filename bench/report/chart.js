import { contenderOf, figure } from './format.js';

const WIDTH = 760;
const MARGIN = 20;
const BARS_AT = 270;
const LONGEST = WIDTH - BARS_AT - 80;
const ROW = 24;

// The card has a background of its own, since a page's theme need not be the one that the system prefers.
const STYLE = `
text { font: 13px system-ui, 'Segoe UI', Helvetica, Arial, sans-serif; fill: #1f2328 }
.title { font-size: 15px; font-weight: 600 } .note { fill: #59636e } text.ours { font-weight: 600 }
.card { fill: #fff; stroke: #d1d9e0 } line { stroke: #1f2328 }
rect.ours { fill: #8250df } rect.peer { fill: #9aa4af } rect.floor { fill: none; stroke: #9aa4af }
@media (prefers-color-scheme: dark) {
  text { fill: #f0f6fc } .note { fill: #9198a1 } .card { fill: #0d1117; stroke: #3d444d } line { stroke: #f0f6fc }
  rect.ours { fill: #a371f7 } rect.peer { fill: #656c76 }
}`;

function drawPanel({ title, note, figures, column }, top) {
  const bars = Object.entries(figures)
    .map(([id, own]) => ({ ...contenderOf(id), ...own[column] }))
    .sort((a, b) => a.median - b.median);
  const most = Math.max(...bars.map(({ high }) => high));
  const lengthOf = (value) => Math.round((10 * LONGEST * value) / most) / 10;
  const rows = bars.flatMap(({ name, role, median, low, high }, at) => {
    const y = top + 60 + at * ROW;
    return [
      `<text class="${role}" x="${BARS_AT - 10}" y="${y + 4}" text-anchor="end">${name}</text>`,
      `<rect class="${role}" x="${BARS_AT}" y="${y - 8}" width="${lengthOf(median)}" height="16" rx="2"/>`,
      `<line x1="${BARS_AT + lengthOf(low)}" x2="${BARS_AT + lengthOf(high)}" y1="${y}" y2="${y}"/>`,
      `<text class="${role}" x="${BARS_AT + lengthOf(high) + 8}" y="${y + 4}">${figure(median)}</text>`,
    ];
  });
  return {
    bottom: top + 60 + bars.length * ROW,
    shapes: [
      `<text class="title" x="${MARGIN}" y="${top + 16}">${title}</text>`,
      `<text class="note" x="${MARGIN}" y="${top + 35}">${note}</text>`,
      ...rows,
    ],
  };
}

/** An SVG with a bar chart for each panel, `{ title, note, figures, column }`, one below the other. */
export function drawChart(panels) {
  let height = MARGIN;
  const shapes = panels.flatMap((panel) => {
    const drawn = drawPanel(panel, height);
    height = drawn.bottom + 6;
    return drawn.shapes;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${panels.map(({ title }) => title).join('. ')}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect class="card" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8"/>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
