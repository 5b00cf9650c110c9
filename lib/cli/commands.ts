import { check } from '../check/check.js';
import { explain } from '../check/explain.js';
import type { Finding } from '../check/finding.js';
import { show } from '../errors/messages.js';
import type { Route, Router } from '../types/router.js';
import { readValues } from './values.js';

export interface Flags {
  readonly regex?: boolean | undefined;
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
  run(router: Router, operands: readonly string[], flags: Flags): Result;
}

function viewLabel(view: unknown): string {
  if (typeof view === 'function') return view.name || '(function)';
  return typeof view === 'string' ? view : `(${show(view)})`;
}

function rowData({ pattern, name, view, namespace, appName, language }: Route): Record<string, string | null> {
  return {
    pattern,
    name: name ?? null,
    view: viewLabel(view),
    namespace: namespace ?? null,
    appName: appName ?? null,
    language: language ?? null,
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

function routes(router: Router, _operands: readonly string[], { regex }: Flags): Result {
  const heading = ['PATTERN', 'NAME', 'VIEW', ...(regex ? ['REGEX'] : [])];
  const lines = router.routes.map((row) => [
    row.pattern,
    row.name ?? '-',
    viewLabel(row.view),
    ...(regex ? [row.regex.source] : []),
  ]);
  const json = router.routes.map((row) => ({ ...rowData(row), ...(regex && { regex: row.regex.source }) }));
  return { failed: false, text: columns([heading, ...lines]), json };
}

function resolve(router: Router, [target]: readonly string[]): Result {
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
  router: Router,
  [name, ...words]: readonly string[],
  { language, 'current-app': currentApp }: Flags,
): Result {
  let first: Error | undefined;
  try {
    for (const values of readValues(router, name, currentApp, words)) {
      try {
        const url = router.reverse(name, values, { language, currentApp });
        return { failed: false, text: url, json: { url } };
      } catch (error) {
        first ??= error as Error;
      }
    }
    throw first;
  } catch (error) {
    // By name, because the module may have its own copy of the package.
    if (!(error instanceof Error) || error.name !== 'NoReverseMatch') throw error;
    return { failed: true, text: '', complaint: error.message, json: { url: null, error: error.message } };
  }
}

function findingText({ severity, kind, message, example }: Finding): string {
  return `${severity} ${kind}: ${message}${example === undefined ? '' : `\n  Example: ${example}`}`;
}

function checkTable(router: Router): Result {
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

export const COMMANDS = new Map<string, Command>([
  ['routes', { usage: 'MODULE [--regex]', operands: [0, 0], flags: ['regex'], run: routes }],
  ['resolve', { usage: 'MODULE PATH', operands: [1, 1], flags: [], run: resolve }],
  [
    'reverse',
    { usage: 'MODULE NAME [key=value ...]', operands: [1, Infinity], flags: ['language', 'current-app'], run: reverse },
  ],
  ['check', { usage: 'MODULE', operands: [0, 0], flags: [], run: checkTable }],
]);
