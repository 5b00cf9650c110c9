// Results as Markdown, which reads well in a terminal too.
import { OURS } from './routers.js';
import { LENGTHS } from './stalls.js';

const WORKLOAD_TITLES = {
  all: 'all hits',
  static: 'static',
  variables: 'variables',
  encoded: 'encoded',
  misses: 'misses',
  reverse: 'reverse',
};

const figure = (value) =>
  value === undefined
    ? '-'
    : value.toLocaleString(
        'en',
        value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: value >= 1 ? 3 : 2 },
      );

function table(lines) {
  const widths = lines[0].map((_, at) => Math.max(4, ...lines.map((line) => line[at].length)));
  const rule = widths.map((width, at) => (at === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  return [lines[0], rule, ...lines.slice(1)]
    .map((line) => `| ${line.map((cell, at) => cell[at === 0 ? 'padEnd' : 'padStart'](widths[at])).join(' | ')} |`)
    .join('\n');
}

function comparison({ kind, size, workloads, routers, paths }) {
  const title = {
    rest: `${figure(size)} routes`,
    sugar: `${figure(size)} sugar routes`,
    github: `GitHub's ${size} paths`,
    user: `Your ${figure(size)} rows`,
  }[kind];
  const entrants = Object.entries(routers);
  const measured = entrants.filter(([, { buildMs }]) => buildMs !== undefined);
  // A user's module makes its own router, so there is no build to time.
  const costs =
    kind === 'user' ? {} : { 'build, ms': ({ buildMs }) => buildMs, 'kept, MB': ({ bytes }) => bytes / 1e6 };
  const columns = {
    ...Object.fromEntries(
      workloads.map((key) => [
        kind === 'user' && key === 'all' ? 'resolve' : WORKLOAD_TITLES[key],
        ({ ns }) => ns[key],
      ]),
    ),
    ...costs,
  };
  const leads = Object.entries(columns).map(([heading, read]) => {
    if (heading in costs) return '';
    const best = Math.min(...measured.filter(([name]) => name !== OURS).map(([, result]) => read(result) ?? Infinity));
    return Number.isFinite(best / read(routers[OURS]))
      ? `${figure(Number((best / read(routers[OURS])).toFixed(2)))}×`
      : '-';
  });
  return [
    `### ${title}, in ns per call`,
    paths && `${figure(paths.count)} paths, of which ${figure(paths.hits)} match.`,
    table([
      ['router', ...Object.keys(columns)],
      ...measured.map(([name, result]) => [name, ...Object.values(columns).map((read) => figure(read(result)))]),
      ['best other ÷ ours', ...leads],
    ]),
    entrants
      .filter(([, { problem }]) => problem)
      .map(([name, { problem }]) => `- ${name}: ${problem}`)
      .join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function stallsTable(stalls) {
  const heading = ['resolve', 'reverse'].flatMap((verb) => LENGTHS.map((length) => `${verb}, ${figure(length)}`));
  return `### Hostile paths, in ms by length\n\n${table([
    ['pattern', ...heading],
    ...stalls.map(({ title, resolveMs, reverseMs }) => [`\`${title}\``, ...[...resolveMs, ...reverseMs].map(figure)]),
  ])}`;
}

function checkTable(results) {
  return `### check\n\n${table([['table', 'rows', 'findings', 'seconds'], ...results.map(({ kind, rows, findings, seconds }) => [kind, ...[rows, findings, seconds].map(figure)])])}`;
}

function httpText({ bare, routed, ratio, soak }) {
  return [
    '### HTTP on loopback',
    table([
      ['server', 'requests per second'],
      ['bare node:http', figure(bare)],
      ['toNodeHandler, 1,000 routes', figure(routed)],
      ['median ratio of paired rounds', `${figure(100 * ratio)}%`],
    ]),
    `Of ${figure(soak.sent)} mixed requests, ${figure(soak.sent - soak.answered)} went unanswered and ${figure(soak.wrong)} got a wrong status.`,
    `The server's memory after each tenth, in MB: ${soak.bytes.map((bytes) => (bytes / 1e6).toFixed(2)).join(', ')}.`,
  ].join('\n\n');
}

export function report({ machine, tables = [], stalls, check, http }) {
  return [
    machine,
    ...tables.map(comparison),
    stalls && stallsTable(stalls),
    check && checkTable(check),
    http && httpText(http),
  ]
    .filter(Boolean)
    .join('\n\n');
}
