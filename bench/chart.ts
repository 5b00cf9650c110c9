// Lookup time against table size, on logarithmic axes.
import { OURS, type Comparison } from '#dist/bench/measure.js';

const COLOURS = [
  '#d55e00',
  '#555555',
  '#0072b2',
  '#009e73',
  '#cc79a7',
  '#8a5cb8',
  '#b8860b',
  '#56a0d3',
  '#7a8b00',
  '#8c564b',
  '#111111',
  '#e377c2',
  '#17a2a2',
];
const PLOT = { left: 70, right: 600, top: 50, bottom: 420 };
const LINE_HEIGHT = 15;

const timeLabel = (power: number): string => `${10 ** (power % 3)} ${['ns', 'µs', 'ms', 's'][Math.floor(power / 3)]}`;

export function chart(tables: readonly Comparison[]): string {
  const sized = tables.filter(({ kind }) => kind === 'rest');
  const series = Object.keys(sized[0].routers)
    .map((name, at) => ({
      name,
      colour: COLOURS[at % COLOURS.length],
      points: sized
        .filter(({ routers }) => routers[name].ns.all)
        .map(({ size, routers }) => [Math.log10(size), Math.log10(routers[name].ns.all)]),
    }))
    .filter(({ points }) => points.length > 0);
  const powers = series.flatMap(({ points }) => points.map(([, power]) => power));
  const [lowest, highest] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const [first, last] = [sized[0], sized[sized.length - 1]].map(({ size }) => Math.log10(size));
  const x = (power: number): number =>
    Math.round(PLOT.left + ((power - first) / (last - first)) * (PLOT.right - PLOT.left));
  const y = (power: number): number =>
    Math.round(PLOT.bottom - ((power - lowest) / (highest - lowest)) * (PLOT.bottom - PLOT.top));

  const grid = Array.from({ length: highest - lowest + 1 }, (_, at) => lowest + at).map(
    (power) =>
      `<path d="M${PLOT.left} ${y(power)}H${PLOT.right}" stroke="#ddd"/><text x="${PLOT.left - 8}" y="${y(power) + 4}" text-anchor="end">${timeLabel(power)}</text>`,
  );
  const sizes = sized.map(
    ({ size }) =>
      `<text x="${x(Math.log10(size))}" y="${PLOT.bottom + 20}" text-anchor="middle">${size.toLocaleString('en')}</text>`,
  );
  // Labels stand beside the lines' last points, pushed up where they would collide.
  const endOf = (points: readonly number[][]): number => points[points.length - 1][1];
  let free = Infinity;
  const lines = series
    .toSorted((a, b) => endOf(a.points) - endOf(b.points))
    .map(({ name, colour, points }) => {
      free = Math.min(free - LINE_HEIGHT, y(endOf(points)) + 4);
      return (
        `<g fill="${colour}"><polyline points="${points.map(([size, time]) => `${x(size)},${y(time)}`).join(' ')}" fill="none" stroke="${colour}" stroke-width="${name === OURS ? 3.5 : 1.5}"/>` +
        `${points.map(([size, time]) => `<circle cx="${x(size)}" cy="${y(time)}" r="3"/>`).join('')}<text x="${PLOT.right + 10}" y="${free}">${name}</text></g>`
      );
    });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 730 470" font-family="sans-serif" font-size="13" role="img">
<title>Time per lookup against the number of routes</title>
<rect width="730" height="470" fill="#fff"/>
<text x="${PLOT.left}" y="26" font-size="16">Time per lookup, all hits (lower is better)</text>
${[...grid, ...sizes, ...lines].join('\n')}
<text x="${(PLOT.left + PLOT.right) / 2}" y="462" text-anchor="middle">routes</text>
</svg>
`;
}
