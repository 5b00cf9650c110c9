// The whole run as Markdown.
import { OURS, SCAN, type Comparison } from '#dist/bench/measure.js';
import { comparisonText, figure, leadIn, markdownTable as table } from '#dist/bench/report.js';
import type { CheckTime } from './check-time.js';
import type { ColdStart } from './cold-start.js';
import type { HttpResult } from './http.js';
import type { KeySets } from './key-sets.js';
import { LENGTHS, type Stall } from './stalls.js';
import type { TemplateTime } from './templates.js';
import type { LetterCaseTime } from './letter-case.js';
import type { SpreadMiss, WildcardMiss } from './wildcard-miss.js';

export interface Results {
  readonly machine?: string;
  readonly tables?: readonly Comparison[];
  readonly stalls?: readonly Stall[];
  readonly wildcardMisses?: readonly WildcardMiss[];
  readonly spreadMisses?: readonly SpreadMiss[];
  readonly letterCase?: readonly LetterCaseTime[];
  readonly keySets?: readonly KeySets[];
  readonly check?: readonly CheckTime[];
  readonly lock?: readonly CheckTime[];
  readonly templates?: readonly TemplateTime[];
  readonly coldStarts?: readonly ColdStart[];
  readonly http?: HttpResult;
  readonly bundles?: readonly { readonly title: string; readonly bytes: number }[];
}

const EXPRESS = 'path-to-regexp';

/** The three fastest peers on mixed hits, and Express's scan. */
function peersText(comparison: Comparison): string {
  const { routers } = comparison;
  const peers = Object.keys(routers).filter(
    (name) => name !== OURS && name !== EXPRESS && Object.keys(routers[name].ns).length > 0,
  );
  const fastest = peers.toSorted((a, b) => (routers[a].ns.all ?? 0) - (routers[b].ns.all ?? 0)).slice(0, 3);
  return comparisonText(comparison, [OURS, ...fastest, ...(EXPRESS in routers ? [EXPRESS] : [])]);
}

function scanTable(tables: readonly Comparison[]): string {
  const lines = tables.map((comparison) => {
    const { [OURS]: ours, [SCAN]: scan } = comparison.routers;
    const figures = [ours.ns.all, scan?.ns.all, leadIn(comparison, 'all'), ours.ns.reverse, ours.buildMs];
    return [comparison.title, ...figures.map(figure)];
  });
  return `### Against a scan, in ns per call\n\n${table([['table', 'resolve', 'by scan', 'scan ÷ ours', 'reverse', 'build, ms'], ...lines])}`;
}

function bundlesTable(bundles: NonNullable<Results['bundles']>): string {
  const lines = bundles.map(({ title, bytes }) => [title, figure(bytes)]);
  return `### Bundles, minified and gzipped\n\n${table([['bundle', 'bytes'], ...lines])}`;
}

function coldStartsTable(results: readonly ColdStart[]): string {
  const [{ ms: names, ratios: peers }] = results;
  return `### From loading a site to its first answer, in ms\n\n${table([
    ['site', ...Object.keys(names), ...Object.keys(peers).map((name) => `${name} ÷ ours`)],
    ...results.map(({ title, ms, ratios }) => [
      title,
      ...Object.values(ms).map(figure),
      ...Object.values(ratios).map((ratio) => `${ratio.toFixed(2)}×`),
    ]),
  ])}`;
}

function stallsTable(stalls: readonly Stall[]): string {
  const heading = ['resolve', 'reverse'].flatMap((verb) => LENGTHS.map((length) => `${verb}, ${figure(length)}`));
  return `### Hostile paths, in ms by length\n\n${table([
    ['pattern', ...heading],
    ...stalls.map(({ title, resolveMs, reverseMs }) => [`\`${title}\``, ...[...resolveMs, ...reverseMs].map(figure)]),
  ])}`;
}

function wildcardMissesTable(results: readonly WildcardMiss[]): string {
  return `### A hostile miss below a wildcard, in ms\n\n${table([
    ['routes', 'resolve', 'a request in three languages'],
    ...results.map(({ routes, resolveMs, requestMs }) => [routes, resolveMs, requestMs].map(figure)),
  ])}`;
}

function spreadMissesTable(results: readonly SpreadMiss[]): string {
  return `### A hostile miss that reaches many rows, in ms by length\n\n${table([
    ['pattern', 'routes', 'resolve, 800', 'resolve, 8,000'],
    ...results.map(({ pattern, routes, resolveMs }) => [`\`${pattern}\``, ...[routes, ...resolveMs].map(figure)]),
  ])}`;
}

function letterCaseTable(results: readonly LetterCaseTime[]): string {
  return `### Requests with letterCase\n\n${table([
    ['a request that', 'routes', 'µs', 'with ÷ without'],
    ...results.map(({ request, routes, microseconds, ratio }) => [
      request,
      ...[routes, microseconds, ratio].map(figure),
    ]),
  ])}`;
}

function keySetsTable(results: readonly KeySets[]): string {
  const lines = results.flatMap(({ title, runs }) =>
    runs.map(({ rows, calls, keptBytes, slowestMs, medianMs }, at) => [
      at === 0 ? title : 'ten times that',
      ...[rows, calls, keptBytes / 1e6, slowestMs, medianMs].map(figure),
    ]),
  );
  return `### reverse under changing keys\n\n${table([['calls of reverse', 'rows', 'calls', 'kept, MB', 'slowest, ms', 'median, ms'], ...lines])}`;
}

function checkTable(title: string, results: readonly CheckTime[]): string {
  return `### ${title}\n\n${table([['table', 'rows', 'findings', 'seconds'], ...results.map(({ kind, rows, findings, seconds }) => [kind, ...[rows, findings, seconds].map(figure)])])}`;
}

function templatesTable(results: readonly TemplateTime[]): string {
  const lines = results.map(({ title, megabytes, links, seconds }) => [
    title,
    ...[megabytes, links, seconds].map(figure),
  ]);
  return `### templates\n\n${table([['files', 'MB', 'links', 'seconds'], ...lines])}`;
}

function httpText({ bare, routed, ratio, soak }: HttpResult): string {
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

export function report({
  machine,
  tables = [],
  stalls,
  wildcardMisses,
  spreadMisses,
  letterCase,
  keySets,
  check,
  lock,
  templates,
  coldStarts,
  http,
  bundles,
}: Results): string {
  const hasPeers = tables.some(({ routers }) => EXPRESS in routers);
  return [
    machine,
    ...(hasPeers ? tables.map(peersText) : [tables.length > 0 && scanTable(tables)]),
    coldStarts && coldStartsTable(coldStarts),
    bundles && bundlesTable(bundles),
    stalls && stallsTable(stalls),
    wildcardMisses && wildcardMissesTable(wildcardMisses),
    spreadMisses && spreadMissesTable(spreadMisses),
    letterCase && letterCaseTable(letterCase),
    keySets && keySetsTable(keySets),
    check && checkTable('check', check),
    lock && checkTable('lock', lock),
    templates && templatesTable(templates),
    http && httpText(http),
  ]
    .filter(Boolean)
    .join('\n\n');
}
