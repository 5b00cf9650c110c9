import { show, showValues } from '../errors/messages.js';
import { capturedTexts, parseCapture, readGeneral } from '../resolve/layout.js';
import { Found } from '../resolve/prefix-index.js';
import { Resolver } from '../resolve/resolver.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { capturesOf } from '../table/row.js';
import { readPath, type Rejection } from '../url/bounds.js';
import { restoreSlashes } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { splitTarget, toggleSlash } from '../url/target.js';
import { titleOf } from './finding.js';
import { nearestRows } from './nearest.js';

const MOST_ROWS_SHOWN = 10;
const NEAREST_SHOWN = 3;

/** Which row takes a target and which later ones match too, or why none does. Plain text, for people. */
export function explain(router: SomeRouter, target: string): string {
  const { resolver } = internalsOf(router);
  if (typeof target !== 'string') throw new TypeError(`explain() takes a path or URL as a string, not ${show(target)}`);
  const sent = splitTarget(target).path;
  const path = readPath(target, resolver.bounds);
  const { matches, refusals } = typeof path === 'string' ? rowsMatching(path, resolver) : { matches: [], refusals: [] };
  if (matches.length > 0) {
    return [
      `${show(sent)} matches ${matches[0]}`,
      ...section('Later rows that match too:', matches.slice(1)),
      ...section('Refused by a converter:', refusals),
    ].join('\n');
  }

  const lines = [`${show(sent)} matches no route.`];
  if (typeof path !== 'string') lines.push(rejectionText(path, sent, resolver));
  const toggled = toggleSlash(sent);
  const withOtherSlash = toggled === undefined ? null : resolver.resolve(toggled);
  if (withOtherSlash) {
    lines.push(
      `${sent.endsWith('/') ? 'Without its' : 'With a'} trailing slash it would match ${titleOf(withOtherSlash.route)}.`,
    );
  }
  if (typeof path === 'string' && refusals.length === 0 && resolver.resolve(sent.toLowerCase())) {
    lines.push('In lower case it would match: letter case is exact.');
  }
  lines.push(...section('Refused by a converter:', refusals));
  if (typeof path === 'string') {
    const near = nearestRows(resolver.rows, path.slice(resolver.bounds.base.length), NEAREST_SHOWN);
    lines.push(
      ...section(
        'The nearest rows:',
        near.map(({ row, remark }) => titleOf(row) + (remark ? `: ${remark}` : '')),
      ),
    );
  }
  return lines.join('\n');
}

function section(heading: string, items: readonly string[]): string[] {
  const shown = items.length > MOST_ROWS_SHOWN ? [...items.slice(0, MOST_ROWS_SHOWN), 'and more'] : items;
  return items.length > 0 ? [heading, ...shown.map((item) => `  ${item}`)] : [];
}

function rejectionText({ reason }: Rejection, sent: string, { bounds }: Resolver): string {
  switch (reason) {
    case 'too-long':
      return `It is too long: ${sent.length} characters, and maxPathLength is ${bounds.maxPathLength}.`;
    case 'malformed':
      return 'It has a malformed escape: each % must start two hex digits, and together they must spell UTF-8.';
    case 'outside':
      return `It is outside basePath: every path must start with ${encodePath(bounds.base)}.`;
  }
}

function rowsMatching(path: string, { index, rows, bounds }: Resolver): { matches: string[]; refusals: string[] } {
  const matches: string[] = [];
  const refusals: string[] = [];
  for (let lowest = 0; matches.length <= MOST_ROWS_SHOWN + 1;) {
    const found = index.find(path, bounds.base.length, false, lowest, rows.length);
    if (found === Found.Nothing) break;
    lowest = found + 1;
    const row = rows[found];
    const texts = capturedTexts(path, index.bounds, index.layout.captureCount);
    const values = readGeneral(row, texts);
    if (values) {
      matches.push(`${titleOf(row)} with ${showValues(values)}`);
      continue;
    }
    const captures = capturesOf(row);
    const at = texts.findIndex(
      (text, each) => text !== undefined && parseCapture(captures[each], text, true) === undefined,
    );
    refusals.push(
      at < 0
        ? titleOf(row)
        : `${titleOf(row)}: the converter of ${captures[at].name} refused ${show(restoreSlashes(texts[at] as string))}`,
    );
  }
  return { matches, refusals };
}
