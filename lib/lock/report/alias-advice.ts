// Generates the `urlSugar()` code that lets a moved route accept its old path too. For example, after `tickets/` is
// renamed to `cases/`, it suggests `constant(['cases', 'tickets'])`, which matches both.
import { int, rest, slug, str, uuid } from '../../define/converters.js';
import type { Capture, Part } from '../../define/part.js';
import { print } from '../../regex/print.js';
import { literal, type Node } from '../../regex/tree.js';
import { languageSiteOf, nodesOf, patternOfParts, type Row } from '../../table/row.js';
import type { Judge } from '../judge/judge.js';
import type { Member } from '../judge/pair.js';
import { meansOtherThing, pairVariables, variablesOf } from '../judge/variables.js';
import { variantOf } from '../judge/variants.js';
import { blanked } from './patterns.js';
import { stringLiteral } from './snippets.js';

const CONVERTERS = { str, int, slug, uuid, rest };

export interface Alias {
  /**
   * Source code for the first argument of the suggested `urlSugar()` call, such as `[constant(['cases', 'tickets'])]`.
   */
  readonly elements: string;
  /** The pattern of the part that the suggested code would replace, such as `cases/`. */
  readonly replaces: string;
  readonly isInclude: boolean;
}

/** One segment of a path, as it would be written in a `urlSugar()` call: either literal text or a variable. */
type Segment = { readonly text: string } | { readonly group: Node; readonly code: (options: string) => string };

/**
 * Returns code that makes a moved route accept its old URLs too. `old` is its locked row, and `place` is today's. This
 * works only for a simple renaming of literal text, such as `tickets/<pk>/` to `cases/<pk>/`, and returns `undefined`
 * otherwise.
 */
export function aliasFor(old: Member, place: Member, { ordinary }: Judge): Alias | undefined {
  const route = place.route as Row;
  const [oldWords, newWords] = [old, place].map(({ pattern }) => blanked(pattern).split('/'));
  const start = newWords.findIndex((word, at) => word !== oldWords[at]);
  let tail = 0;
  while (
    start + tail + 1 < Math.min(oldWords.length, newWords.length) &&
    oldWords.at(-1 - tail) === newWords.at(-1 - tail)
  ) {
    tail++;
  }
  const oldText = oldWords.slice(start, oldWords.length - tail).join('/');
  if (start < 0 || oldText === '' || old.line.host !== place.line.host) return undefined;

  if (pairVariables(variablesOf(old), variablesOf(place)).some(meansOtherThing)) return undefined;

  // The part that completes the first renamed word. It need not end in a slash, as `api` before `/users` does not.
  const depth = route.parts.findIndex((_, at) => {
    const words = blanked(patternOfParts(route.parts.slice(0, at + 1))).split('/');
    return words.length - 1 > start || words[start] === newWords[start];
  });
  const partAt = depth < 0 ? route.parts.length - 1 : depth;
  const part = route.parts[partAt];
  const before = patternOfParts(route.parts.slice(0, partAt));
  const hasOneExpansion = route.endpoint.rows.every(({ parts }) => parts[partAt].pattern === part.pattern);
  const segments = segmentsOf(part);
  if (!segments || !hasOneExpansion || !before.endsWith('/') || languageSiteOf(route)?.depth === partAt + 1) {
    return undefined;
  }

  const [first, end] = [start, newWords.length - tail].map((at) => at - (before.split('/').length - 1));
  const renamed = segments.slice(first, end).flatMap((segment) => ('text' in segment ? segment.text : []));
  if (first < 0 || renamed.length !== end - first) return undefined;

  const endsInSlash = part.pattern.endsWith('/');
  // Unlike `route.parts`, the array `place.row.parts` has the router's `basePath` as an extra first item.
  const indexInPlace = partAt + 1;
  const nodes = segments
    .toSpliced(first, end - first, { text: oldText })
    .flatMap((segment) => ['text' in segment ? literal(segment.text) : segment.group, literal('/')]);
  // We suggest the alias only if it would match all the old URLs. To test that, `aliased` holds today's parts with the
  // renaming undone, say from `cases/` back to `tickets/`.
  const aliased = place.row.parts.with(indexInPlace, { ...part, nodes: endsInSlash ? nodes : nodes.slice(0, -1) });
  if (!ordinary.areAllIn(old, variantOf(place.row, nodesOf(aliased)))) return undefined;

  const both = `[${stringLiteral(renamed.join('/'))}, ${stringLiteral(oldText)}]`;
  const writers = segments.map(writerOf).toSpliced(first, end - first, (options) => call('constant', both, options));
  const elements = writers.map((write, at) => write(endsInSlash || at < writers.length - 1 ? '' : "{ suffix: '' }"));
  return { elements: `[${elements.join(', ')}]`, replaces: part.pattern, isInclude: partAt < route.parts.length - 1 };
}

function call(name: string, ...parameters: string[]): string {
  return `${name}(${parameters.filter(Boolean).join(', ')})`;
}

function writerOf(segment: Segment): (options: string) => string {
  if ('code' in segment) return segment.code;
  return (options) => (options ? call('constant', stringLiteral(segment.text), options) : stringLiteral(segment.text));
}

/**
 * Splits a part into its path segments. Returns `undefined` unless each segment is either literal text or a single
 * variable that can be written with `variable()`.
 */
function segmentsOf({ nodes, captures, pattern, endsInExtension }: Part): Segment[] | undefined {
  const groups = nodes.filter(({ type }) => type === 'group');
  if (endsInExtension || groups.length !== captures.length) return undefined;
  if (nodes.some(({ type }) => type !== 'text' && type !== 'group')) return undefined;
  const segments: Segment[] = [];
  let next = 0;
  for (const word of pattern.replace(/\/$/, '').split('/')) {
    const capture: Capture | undefined = captures[next];
    if (capture?.name !== undefined && word === `<${capture.name}>`) {
      const code = variableCode(capture.name, capture);
      if (!code) return undefined;
      segments.push({ group: groups[next++], code });
    } else if (word === '' || /[<>]/.test(word)) {
      return undefined;
    } else {
      segments.push({ text: word });
    }
  }
  return segments;
}

function variableCode(
  name: string,
  { converter, source, item, list }: Capture,
): ((options: string) => string) | undefined {
  const known = Object.entries(CONVERTERS).find(
    ([, each]) => each.pattern === source && each.parse === converter?.parse,
  )?.[0];
  if (list || converter?.format || (converter?.parse && !known)) return undefined;
  const pattern = known ?? String(new RegExp(print(item), 'u'));
  return (options) => call('variable', stringLiteral(name), pattern === 'str' && !options ? '' : pattern, options);
}
