import { measureTable, type Progress } from '../bench/measure.js';
import { readPaths } from '../bench/paths-file.js';
import { comparisonText } from '../bench/report.js';
import { machine } from '../bench/timing.js';
import { check } from '../check/check.js';
import { explain } from '../check/explain.js';
import type { Finding } from '../check/finding.js';
import { NoReverseMatch } from '../errors/classes.js';
import { show } from '../errors/messages.js';
import { METHODS, REDIRECT, type Marks } from '../views/marks.js';
import type { Route } from '../types/router.js';
import type { Loaded } from './load.js';
import { readValues } from './values.js';

export interface Flags {
  readonly regex?: boolean | undefined;
  readonly paths?: string | undefined;
  readonly origin?: string | undefined;
  readonly language?: string | undefined;
  readonly 'current-app'?: string | undefined;
}

interface Result {
  readonly failed: boolean;
  readonly text: string;
  readonly json: unknown;
  /** For standard error, in place of a text. */
  readonly complaint?: string;
}

interface Command {
  readonly usage: string;
  /** How many words may follow the module. */
  readonly operands: readonly [least: number, most: number];
  readonly flags: readonly (keyof Flags)[];
  run(loaded: Loaded, operands: readonly string[], flags: Flags, progress: Progress): Result;
}

/** A function that is written inline has its `key` for a name, which says nothing. */
function viewLabel(view: unknown, key?: string): string {
  if (typeof view !== 'function') return typeof view === 'string' ? view : `(${show(view)})`;
  const { [METHODS]: methods, [REDIRECT]: destination } = view as Marks;
  if (destination !== undefined) return `redirectTo(${show(destination)})`;
  if (!methods) return (view.name !== key && view.name) || '(function)';
  // HEAD is listed only if it has a view of its own.
  const listed = [...methods].filter(([method, each]) => method !== 'HEAD' || each !== methods.get('GET'));
  return listed.map(([method, each]) => `${method} ${viewLabel(each, method)}`).join(', ');
}

function rowData({ pattern, name, view, namespace, appName, language, host, use }: Route): Record<string, unknown> {
  const methods = typeof view === 'function' ? (view as Marks)[METHODS] : undefined;
  return {
    pattern,
    name: name ?? null,
    view: viewLabel(view),
    namespace: namespace ?? null,
    appName: appName ?? null,
    language: language ?? null,
    ...(host !== undefined && { host }),
    ...(use.length > 0 && { use: use.map((each) => viewLabel(each)) }),
    ...(methods && {
      methods: Object.fromEntries(Array.from(methods, ([method, each]) => [method, viewLabel(each, method)])),
    }),
  };
}

function columns(lines: readonly string[][]): string {
  const widths = lines[0].map((_, at) => lines.reduce((widest, line) => Math.max(widest, line[at].length), 0));
  return lines
    .map((line) =>
      line
        .map((cell, at) => cell.padEnd(widths[at]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

function routes({ router }: Loaded, _operands: readonly string[], { regex }: Flags): Result {
  const cells: Record<string, false | ((row: Route) => string)> = {
    HOST: router.routes.some(({ host }) => host !== undefined) && (({ host }) => host ?? '-'),
    PATTERN: ({ pattern }) => pattern,
    NAME: ({ name }) => name ?? '-',
    VIEW: ({ view }) => viewLabel(view),
    USE:
      router.routes.some(({ use }) => use.length > 0) &&
      (({ use }) => use.map((each) => viewLabel(each)).join(', ') || '-'),
    REGEX: regex === true && ((row) => row.regex.source),
  };
  const heading = Object.keys(cells).filter((key) => cells[key]);
  const lines = router.routes.map((row) => Object.values(cells).flatMap((read) => (read ? read(row) : [])));
  const json = router.routes.map((row) => ({ ...rowData(row), ...(regex && { regex: row.regex.source }) }));
  return { failed: false, text: columns([heading, ...lines]), json };
}

function resolve({ router }: Loaded, [target]: readonly string[]): Result {
  const match = router.resolve(target);
  const explanation = explain(router, target);
  if (!match) return { failed: true, text: explanation, json: { matched: false, explanation } };
  const { route, kwargs, args } = match;
  return {
    failed: false,
    text: `${explanation}\nView: ${viewLabel(route.view)}`,
    json: { matched: true, ...rowData(route), kwargs, args, explanation },
  };
}

function reverse(
  { router }: Loaded,
  [name, ...words]: readonly string[],
  { language, origin, 'current-app': currentApp }: Flags,
): Result {
  let first: Error | undefined;
  try {
    for (const values of readValues(router, name, currentApp, words)) {
      try {
        const url = router.reverse(name, values, { language, currentApp, origin });
        return { failed: false, text: url, json: { url } };
      } catch (error) {
        first ??= error as Error;
      }
    }
    throw first;
  } catch (error) {
    if (!(error instanceof NoReverseMatch)) throw error;
    return { failed: true, text: '', complaint: error.message, json: { url: null, error: error.message } };
  }
}

function findingText({ severity, kind, message, example }: Finding): string {
  return `${severity} ${kind}: ${message}${example === undefined ? '' : `\n  Example: ${example}`}`;
}

function checkTable({ router }: Loaded): Result {
  const findings = check(router);
  const count = (severity: string): number => findings.filter((finding) => finding.severity === severity).length;
  const counted = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const totals =
    findings.length > 0
      ? `${counted(count('error'), 'error')}, ${counted(count('warning'), 'warning')}, ${count('info')} info`
      : 'No findings';
  return {
    failed: count('error') > 0,
    text: [...findings.map(findingText), `${totals} in ${counted(router.routes.length, 'row')}.`].join('\n\n'),
    json: findings.map((finding) => ({
      ...finding,
      route: rowData(finding.route),
      other: finding.other && rowData(finding.other),
    })),
  };
}

function bench(
  { router, buildMs }: Loaded,
  _operands: readonly string[],
  { paths }: Flags,
  progress: Progress,
): Result {
  const table = measureTable(router, buildMs, paths === undefined ? undefined : readPaths(paths), progress);
  return {
    failed: false,
    text: `${machine()}\n\n${comparisonText(table)}`,
    json: { machine: machine(), tables: [table] },
  };
}

export const COMMANDS = new Map<string, Command>([
  ['routes', { usage: 'MODULE [--regex]', operands: [0, 0], flags: ['regex'], run: routes }],
  ['resolve', { usage: 'MODULE PATH', operands: [1, 1], flags: [], run: resolve }],
  [
    'reverse',
    {
      usage: 'MODULE NAME [key=value ...]',
      operands: [1, Infinity],
      flags: ['language', 'current-app', 'origin'],
      run: reverse,
    },
  ],
  ['check', { usage: 'MODULE', operands: [0, 0], flags: [], run: checkTable }],
  ['bench', { usage: 'MODULE [--paths FILE]', operands: [0, 0], flags: ['paths'], run: bench }],
]);
