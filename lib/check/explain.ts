import { show, showValues } from '../input/messages.js';
import { literal, sequence } from '../regex/tree.js';
import { dialectsAgreeOn, dialectThatTakes, testerOf } from '../regex/whole.js';
import { parseCapture } from '../resolve/kwargs.js';
import { respellingsOf } from '../resolve/letter-case.js';
import { Resolver, type RowMatch } from '../resolve/resolver.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { capturesOf, Row } from '../table/row.js';
import { readPath, type Rejection } from '../url/bounds.js';
import { restoreSlashes } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { authorityOf } from '../url/host.js';
import { splitTarget, toggleSlash } from '../url/target.js';
import { titleOf } from './finding.js';
import { nearestRows } from './nearest.js';
import { mayShare, shapeOf } from '../regex/shape.js';
import { suspicious } from './slips.js';

const MOST_ROWS_SHOWN = 10;
const NEAREST_SHOWN = 3;

/**
 * Explains, in plain text for people, which route matches a URL or why none does. The wording may change between
 * releases.
 *
 * @param router A router from `createRouter`.
 * @param target A path, or an absolute URL.
 * @throws {TypeError} If `router` is not a router, or `target` is not a string.
 * @example
 * const router = createRouter([path('about/', 'about')]);
 * explain(router, '/about').split('\n')[1]; // => 'With a trailing slash it would match /about/.'
 */
export function explain(router: SomeRouter, target: string): string {
  const { resolver } = internalsOf(router);
  if (typeof target !== 'string') throw new TypeError(`explain() takes a path or URL as a string, not ${show(target)}`);
  const sent = splitTarget(target).path;
  const hostname = resolver.hosts.length > 0 ? authorityOf(target)?.hostname : undefined;
  const shown = show(sent) + (hostname === undefined ? '' : ` on ${hostname}`);
  const path = readPath(target, resolver.bounds);
  const { matches, refusals } =
    typeof path === 'string' ? rowsMatching(path, hostname, resolver) : { matches: [], refusals: [] };
  if (matches.length > 0) {
    const [first, ...later] = matches.map((match) => `${titleOf(match.route)} with ${showValues(match)}`);
    return [
      `${shown} matches ${first}`,
      ...section('Later rows that match too:', later),
      ...section('Refused by a converter:', refusals),
      ...slipsSection(matches.map(({ route }) => route)),
    ].join('\n');
  }

  const lines = [`${shown} matches no route.`];
  if (typeof path !== 'string') lines.push(rejectionText(path, sent, resolver));
  const toggled = toggleSlash(sent);
  const twin = toggled === undefined ? undefined : resolver.resolve(toggled, hostname, 0)?.route;
  if (twin) {
    lines.push(`${sent.endsWith('/') ? 'Without its' : 'With a'} trailing slash it would match ${titleOf(twin)}.`);
  }
  if (refusals.length === 0) lines.push(...caseRemark(sent, twin ? undefined : toggled, hostname, resolver));
  if (typeof path !== 'string') return lines.join('\n');

  const text = path.slice(resolver.bounds.base.length);
  const near = nearestRows(resolver.rows, text, NEAREST_SHOWN);
  return [
    ...lines,
    ...hostRemark(path, hostname, resolver),
    ...dialectRemark(text, resolver.rows),
    ...section('Refused by a converter:', refusals),
    ...section(
      'The nearest rows:',
      near.map(({ row, remark }) => titleOf(row) + (remark ? `: ${remark}` : '')),
    ),
    ...slipsSection([...(twin ? [twin] : []), ...near.map(({ row }) => row)]),
  ].join('\n');
}

function caseRemark(
  sent: string,
  toggled: string | undefined,
  hostname: string | undefined,
  resolver: Resolver,
): string[] {
  for (const tried of toggled === undefined ? [sent] : [sent, toggled]) {
    const [respelled] = respellingsOf(resolver, tried, hostname);
    if (respelled === undefined) continue;
    const title = titleOf(resolver.resolve(respelled, hostname, 0)?.route as Row);
    const how = respelled === sent.toLowerCase() ? 'In lower case' : `As ${show(respelled)}`;
    const fault = tried === sent ? 'only its letter case is wrong' : 'its letter case and its trailing slash are wrong';
    return [`${how} it would match ${title}: ${fault}. A handler can accept that, with the option letterCase.`];
  }
  return resolver.resolve(sent.toLowerCase(), hostname, 0)
    ? ["In lower case it would match: a variable's pattern is exact."]
    : [];
}

function slipsSection(rows: readonly Row[]): string[] {
  return section(
    'Suspicious:',
    suspicious(rows).map(({ message }) => message),
  );
}

function hostRemark(path: string, hostname: string | undefined, resolver: Resolver): string[] {
  const { hosts, rows } = resolver;
  const own = resolver.hostsOf(hostname).map(({ host }) => host);
  for (const host of hosts) {
    const found = own.includes(host) ? undefined : resolver.findRow(host, path, 0, rows.length);
    if (!found) continue;
    const advice = hostname === undefined ? ' Give an absolute URL with a well-formed host.' : '';
    return [`On another host it would match ${titleOf(found.row)}.${advice}`];
  }
  return [];
}

function dialectRemark(text: string, rows: readonly Row[]): string[] {
  const shape = shapeOf([literal(text)]);
  for (const row of dialectsAgreeOn(text) ? [] : rows) {
    const tree = sequence(row.nodes);
    const dialect = mayShare(shapeOf(row.nodes), shape) && dialectThatTakes(tree, text);
    if (dialect && !testerOf(tree)(text)) {
      return [
        `It would match ${titleOf(row)} under createRouter(…, { dialect: '${dialect}' }), which reads \\w, \\d, \\s, \\b and . differently.`,
      ];
    }
  }
  return [];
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

function rowsMatching(
  path: string,
  hostname: string | undefined,
  resolver: Resolver,
): { matches: RowMatch[]; refusals: string[] } {
  const { rows } = resolver;
  const hosts = [undefined, ...resolver.hostsOf(hostname).map(({ host }) => host)];
  const matches: RowMatch[] = [];
  const refusals: string[] = [];
  for (let lowest = 0; matches.length <= MOST_ROWS_SHOWN + 1;) {
    const found = hosts
      .flatMap((host) => resolver.findRow(host, path, lowest, rows.length) ?? [])
      .toSorted((a, b) => a.row.index - b.row.index)
      .at(0);
    if (!found) break;
    const { row, texts } = found;
    lowest = row.index + 1;
    const match = resolver.match(path, hostname, row.index, lowest);
    if (match) {
      matches.push(match);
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
