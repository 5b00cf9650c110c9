// What the lock knows of a row.
import { redirectFault } from '../check/redirects.js';
import { parsesInt } from '../define/converters.js';
import { EMPTY_PART } from '../define/part.js';
import { printUnnamed } from '../regex/print.js';
import { literal, type Node } from '../regex/tree.js';
import { Reverser } from '../reverse/reverser.js';
import { capturesOf, languageSiteOf, nodesOf, patternOfParts, Row, type Line as Matcher } from '../table/row.js';
import { chainFor, marksOf, METHODS, methodsOf, nameOf, PASSES, redirectOf } from '../views/marks.js';

/** In a line's pattern and regex, where a language's prefix stands. */
export const LANGUAGE = '{language}/';
/** The same in a tree: half a surrogate pair, which no route can hold. */
export const LANGUAGE_MARK = '\ud800';

/** A view or middleware: its string or its function's name, or `null` if it has neither. */
export type Known = string | null;

/** What a path or host name must be. Groups are numbered from 1. */
export interface Test {
  readonly regex: string;
  /** The groups that `int` reads. */
  readonly ints: readonly number[];
  /** Those that another converter may refuse. */
  readonly parsed: readonly number[];
}

export const FLAGS = ['canonical', 'alias', 'passes', 'broken'] as const;

export interface Line {
  readonly pattern: string;
  /** The pattern of its entry's first row. */
  readonly entry: string;
  readonly name: string | undefined;
  readonly path: Test;
  readonly host: (Test & { readonly pattern: string }) | undefined;
  readonly view: Known;
  /** For a `byMethod`. */
  readonly methods: readonly { readonly method: string; readonly view: Known; readonly use: readonly Known[] }[];
  readonly use: readonly Known[];
  /** The target of a `redirectTo`. */
  readonly redirect: string | undefined;
  /**
   * `alias`: `canonical` sends all its paths to another row. `passes`: its view declines most paths.
   * `broken`: its `redirectTo` can lead nowhere.
   */
  readonly flags: readonly (typeof FLAGS)[number][];
}

export function lineOf(row: Row, reverser: Reverser): Line {
  const { name, view, endpoint } = row;
  const { host } = endpoint.site;
  const marks = marksOf(view);
  const redirect = redirectOf(view)?.target;
  const { canonical } = endpoint.terms;
  const flags = {
    canonical,
    alias: canonical && isAlias(row, reverser),
    passes: marks[PASSES],
    broken: redirectFault(row, reverser),
  };
  return {
    pattern: patternOf(row),
    entry: patternOf(endpoint.rows[0]),
    name,
    path: testOf(row, nodesOf(markedParts(row))),
    host: host && { ...testOf(host, host.nodes), pattern: host.pattern },
    view: marks[METHODS] || redirect !== undefined ? null : (nameOf(view) ?? null),
    methods: methodsOf(view).map((chain) => ({
      method: chain.method,
      view: nameOf(chain.view, chain.view === chainFor(view, 'GET')?.view ? 'GET' : chain.method) ?? null,
      use: knownOf(chain.use),
    })),
    use: knownOf(row.use),
    redirect,
    flags: FLAGS.filter((flag) => flags[flag]),
  };
}

function knownOf(use: readonly unknown[]): Known[] {
  return use.map((each) => nameOf(each) ?? null);
}

/** With a mark for the language's prefix, so that languages that are alike get the same line. */
function markedParts(row: Row): Row['parts'] {
  const depth = (languageSiteOf(row)?.depth ?? 0) - 1;
  if (depth < 0 || row.parts[depth].nodes.length === 0) return row.parts;
  return row.parts.with(depth, { ...EMPTY_PART, nodes: [literal(LANGUAGE_MARK)], pattern: LANGUAGE });
}

function patternOf(row: Row): string {
  return row.language === undefined ? row.pattern : patternOfParts(markedParts(row));
}

function testOf(matcher: Matcher, nodes: readonly Node[]): Test {
  const captures = capturesOf(matcher);
  const numbersOf = (isInt: boolean): number[] =>
    captures.flatMap(({ converter, list }, at) => {
      // A list of numbers counts as its regex alone.
      const fits = isInt ? parsesInt(converter) && !list : converter?.parse && !parsesInt(converter);
      return fits ? at + 1 : [];
    });
  const regex = printUnnamed({ type: 'sequence', items: nodes }).replace(
    /[^!#-~]/gu,
    (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`,
  );
  return {
    regex: nodes.some(isMarked) ? regex.replace('\\u{d800}', LANGUAGE) : regex,
    ints: numbersOf(true),
    parsed: numbersOf(false),
  };
}

function isMarked(node: Node): boolean {
  return node.type === 'text' && /\ud800/u.test(node.text);
}

/** Whether another row of its entry has the same variables, and is the one that links are written from. */
function isAlias(row: Row, reverser: Reverser): boolean {
  const forms = reverser.builderOf(row.endpoint).formsIn(row.language);
  const own = forms.find((form) => form.row === row)?.places.join();
  return forms.find(({ places }) => places.join() === own)?.row !== row;
}
