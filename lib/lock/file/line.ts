// A line is what the lock file records of one row. This file makes lines from rows, and `fields.ts` prints and reads
// them.
import { follow } from '../../check/journey.js';
import { redirectFault } from '../../check/redirects.js';
import { parsesInt } from '../../define/converters.js';
import { EMPTY_PART } from '../../define/part.js';
import { printUnnamed } from '../../regex/print.js';
import { variedSamplesOf } from '../../regex/sample.js';
import { literal, sequence, type Node } from '../../regex/tree.js';
import type { Reverser } from '../../reverse/reverser.js';
import type { Internals } from '../../router.js';
import { capturesOf, languageSiteOf, nodesOf, patternOfParts, type Row, type Matchable } from '../../table/row.js';
import { encodePath } from '../../url/encode.js';
import { isWellFormed } from '../../url/unicode.js';
import { chainFor, marksOf, METHODS, methodsOf, nameOf, PASSES, redirectOf } from '../../views/marks.js';
import { defaultsOf, kwargsOf, metaOf, type Setting } from './settings.js';

/** Marks where a language's prefix stands, in a line's pattern and in its regex. */
export const LANGUAGE = '{language}/';
/** Marks where a language's prefix stands in a regex tree. It is half a surrogate pair, which no route can hold. */
export const LANGUAGE_MARK = '\ud800';

/**
 * Identifies a middleware or a method's view by its string or its function's name. It is `null` for a nameless
 * function.
 */
export type Known = string | null;

/**
 * The test that a path or a host name must pass: a regex, and the groups that converters check. Groups are numbered
 * from 1.
 */
export interface Test {
  readonly regex: string;
  /** The numbers of the groups that `int` reads. */
  readonly ints: readonly number[];
  /** The numbers of the groups that some other converter may refuse. */
  readonly parsed: readonly number[];
}

export interface MethodRecord {
  readonly method: string;
  readonly view: Known;
  readonly use: readonly Known[];
}

export interface Line {
  readonly pattern: string;
  /** The pattern of the first row of this row's entry. Rows of one entry are recognised by it. */
  readonly entry: string;
  /** The pattern of the row's host. */
  readonly host: string | undefined;
  readonly pathTest: Test;
  readonly hostTest: Test | undefined;
  readonly name: string | undefined;
  /** The view's string or function name. It is `undefined` for a nameless function, a `byMethod` or a `redirectTo`. */
  readonly view: string | undefined;
  /** The views and middleware for each method. The list is empty unless the view is a `byMethod`. */
  readonly methods: readonly MethodRecord[];
  readonly use: readonly Known[];
  /** The target of a `redirectTo`. */
  readonly redirect: string | undefined;
  readonly meta: readonly Setting[];
  /** The defaults of the variables that the row leaves out. */
  readonly defaults: readonly Setting[];
  /** The digests of the extra kwargs. */
  readonly kwargs: readonly Setting[];
  readonly isCanonical: boolean;
  /** True if the option `canonical` redirects all of this row's paths to another row. */
  readonly isAlias: boolean;
  /** True if the view declines most paths, as that of `staticFiles` does. */
  readonly passes: boolean;
  /** True if the row is a `redirectTo` whose target or keys are wrong, so that it can never give a link. */
  readonly isBroken: boolean;
  /**
   * True if the row is a `redirectTo` that gave no link for any sample URL. It may still work for others, if it looks
   * its values up.
   */
  readonly failsSamples: boolean;
}

/** Editors and file systems disagree on how to store a letter such as `é`, so names are kept in one normal form. */
export function normalName<Name extends Known | undefined>(name: Name): Name {
  return (name && name.normalize()) as Name;
}

export function lineOf(row: Row, table: Internals): Line {
  const { name, view, endpoint } = row;
  const { host } = endpoint.site;
  const marks = marksOf(view);
  const redirect = redirectOf(view);
  const isCanonical = endpoint.scopeOptions.canonical === true;
  const isBroken = redirectFault(row, table.reverser) !== undefined;
  const getView = chainFor(view, 'GET')?.view;
  return {
    pattern: patternOf(row),
    entry: patternOf(endpoint.rows[0]),
    host: host?.pattern,
    pathTest: testOf(row, nodesOf(markedParts(row))),
    hostTest: host && testOf(host, host.nodes),
    name: normalName(name),
    view: marks[METHODS] || redirect ? undefined : normalName(nameOf(view)),
    methods: methodsOf(view).map((chain) => ({
      method: chain.method,
      view: normalName(nameOf(chain.view, chain.view === getView ? 'GET' : chain.method) ?? null),
      use: knownOf(chain.use),
    })),
    use: knownOf(row.use),
    redirect: normalName(redirect?.target),
    meta: metaOf(row.meta),
    defaults: defaultsOf(row),
    kwargs: kwargsOf(row),
    isCanonical,
    isAlias: isCanonical && isAlias(row, table.reverser),
    passes: marks[PASSES] === true,
    isBroken,
    failsSamples: redirect?.isAbsolute === false && !isBroken && failsSamples(row, table),
  };
}

function failsSamples(row: Row, table: Internals): boolean {
  const { host } = row.endpoint.site;
  const origin = host ? `https://${variedSamplesOf(sequence(host.nodes))[0]}` : '';
  let hasFailed = false;
  for (const path of variedSamplesOf(sequence(row.nodes)).filter(isWellFormed)) {
    const { steps, end } = follow(table, origin + encodePath(table.resolver.bounds.base + path));
    if (steps[0]?.route !== row) continue;
    if (end === 'page' || end === 'elsewhere') return false;
    hasFailed = true;
  }
  return hasFailed;
}

function knownOf(use: readonly unknown[]): Known[] {
  return use.map((each) => normalName(nameOf(each) ?? null));
}

/**
 * Returns the row's parts with a placeholder for the language's prefix, so that a route gets the same line in every
 * language.
 */
function markedParts(row: Row): Row['parts'] {
  const depth = (languageSiteOf(row)?.depth ?? 0) - 1;
  if (depth < 0 || row.parts[depth].nodes.length === 0) return row.parts;
  return row.parts.with(depth, { ...EMPTY_PART, nodes: [literal(LANGUAGE_MARK)], pattern: LANGUAGE });
}

function patternOf(row: Row): string {
  return row.language === undefined ? row.pattern : patternOfParts(markedParts(row));
}

function testOf(matcher: Matchable, nodes: readonly Node[]): Test {
  const captures = capturesOf(matcher);
  const numbersOf = (isInt: boolean): number[] =>
    captures.flatMap(({ converter, list }, at) => {
      // A list of `int` items is recorded only by its regex, and not as a group that `int` reads.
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

/**
 * Returns true if links are written from another row of the same entry that has the same variables. This row is then
 * only an old spelling.
 */
function isAlias(row: Row, reverser: Reverser): boolean {
  const forms = reverser.builderOf(row.endpoint).formsIn(row.language);
  const own = forms.find((form) => form.row === row)?.places.join();
  return forms.find(({ places }) => places.join() === own)?.row !== row;
}
