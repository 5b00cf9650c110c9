import { measureTable, type Progress } from '../bench/measure.js';
import { readPaths } from '../bench/paths-file.js';
import { comparisonText } from '../bench/report.js';
import { machine } from '../bench/timing.js';
import { check } from '../check/check.js';
import { explain } from '../check/explain.js';
import { NoReverseMatch } from '../input/errors.js';
import { show } from '../input/messages.js';
import type { Route } from '../types/router.js';
import type { Command, Flags, Result } from './command.js';
import { columns, counted, listText, rowData, viewLabel } from './display.js';
import { links } from './links.js';
import type { Loaded } from './load.js';
import { lock } from './lock.js';
import { templates } from './templates.js';
import { readValues } from './values.js';

function routes({ router }: Loaded, _operands: readonly string[], { regex }: Flags): Result {
  const cells: Record<string, false | ((row: Route) => string)> = {
    HOST: router.routes.some(({ host }) => host !== undefined) && (({ host }) => host ?? '-'),
    PATTERN: ({ pattern }) => pattern,
    LANGUAGE: router.routes.some(({ language }) => language !== undefined) && (({ language }) => language ?? '-'),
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

function checkTable({ router }: Loaded): Result {
  const findings = check(router);
  return {
    failed: findings.some(({ severity }) => severity === 'error'),
    text: listText(findings, 'No findings', `in ${counted(router.routes.length, 'row')}.`),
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
  const given = paths === undefined ? undefined : readPaths(paths);
  const table = measureTable(router, buildMs, given, progress);
  const remark =
    given && table.paths?.hits === 0
      ? `No line of ${paths} matches a route, so only misses were timed. The first is ${show(given[0])}. Compare it with basePath; a route inside host() needs a whole URL.`
      : undefined;
  return {
    failed: false,
    text: [machine(), comparisonText(table), remark].filter(Boolean).join('\n\n'),
    json: { machine: machine(), tables: [table] },
    ...(remark && { remark }),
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
  [
    'lock',
    {
      usage: 'MODULE [--check | --accept | --accept-only KIND] [--ignore-meta KEY] [--file FILE]',
      operands: [0, 0],
      flags: ['check', 'accept', 'accept-only', 'ignore-meta', 'file'],
      run: lock,
    },
  ],
  [
    'templates',
    {
      usage: 'MODULE FILE_OR_FOLDER... [--engine NAME] [--helper NAME]',
      operands: [1, Infinity],
      flags: ['engine', 'helper'],
      run: templates,
    },
  ],
  [
    'links',
    {
      usage: 'MODULE [--out FILE [--check]] [--only NAME] [--except NAME]',
      operands: [0, 0],
      flags: ['out', 'check', 'only', 'except'],
      run: links,
    },
  ],
  ['bench', { usage: 'MODULE [--paths FILE]', operands: [0, 0], flags: ['paths'], run: bench }],
]);
