// Builds the `Line` of a row. `fields.ts` converts it to and from text.
import { follow } from '../../check/journey.js';
import { redirectFault } from '../../check/redirects.js';
import { parsesInt } from '../../define/converters.js';
import { variedSamplesOf } from '../../regex/sample.js';
import { sequence, type Node } from '../../regex/tree.js';
import type { Reverser } from '../../reverse/reverser.js';
import type { Internals } from '../../router.js';
import { LANGUAGE_PLACEHOLDER, markedParts, printMarked } from '../../table/language-mark.js';
import { capturesOf, nodesOf, patternOfParts, type Row, type Matchable } from '../../table/row.js';
import { encodePath } from '../../url/encode.js';
import { isWellFormed } from '../../url/unicode.js';
import { chainFor, marksOf, METHODS, methodsOf, nameOf, PASSES, redirectOf } from '../../views/marks.js';
import { metaWithout, recordedWithout } from './ignored-meta.js';
import { defaultsOf, kwargsOf, metaOf, type RecordedValue } from './recorded-values.js';

/**
 * The name under which the lock file records a middleware or a view. A function is recorded by its `name`, or as `null`
 * if it is anonymous. A string such as `'auth.member'` is recorded as it is.
 */
export type Known = string | null;

/**
 * Describes which paths, or which host names, a row accepts. The text must match `regex`. If a capture group has a
 * converter such as `int`, the converter must also accept the captured text. Groups are numbered from 1.
 */
export interface Test {
  readonly regex: string;
  /** The numbers of the capture groups that the `int` converter parses. For `<slug>/<int:pk>/`, this is `[2]`. */
  readonly ints: readonly number[];
  /**
   * The numbers of the capture groups that have a `parse` function other than `int`'s. Such a function may reject text
   * that the regex has matched.
   */
  readonly parsed: readonly number[];
}

export interface MethodRecord {
  readonly method: string;
  readonly view: Known;
  readonly use: readonly Known[];
}

export interface Line {
  readonly pattern: string;
  /**
   * The pattern of the endpoint's first row, which tells the lines of one endpoint from others. Both `/about/` and its
   * translation `/chi-siamo/` have `/about/` here.
   */
  readonly entry: string;
  /** The pattern that the host name must match, such as `<tenant>.example.com`, or `undefined` if any host will do. */
  readonly host: string | undefined;
  readonly pathTest: Test;
  readonly hostTest: Test | undefined;
  readonly name: string | undefined;
  /**
   * The name of the view's function, or the view itself if it is a string. It is `undefined` if the view is an
   * anonymous function, or was made by `byMethod()` or `redirectTo()`.
   */
  readonly view: string | undefined;
  /** The view and middleware for each HTTP method. The list is empty unless the view was made by `byMethod()`. */
  readonly methods: readonly MethodRecord[];
  readonly use: readonly Known[];
  /** The name or URL that a `redirectTo()` leads to. In a `byMethod()`, only GET's redirect is recorded here. */
  readonly redirect: string | undefined;
  readonly meta: readonly RecordedValue[];
  /**
   * The defaults of the variables that this row leaves out, such as `1` for `page` in `news/` beside `news/<page>/`.
   */
  readonly defaults: readonly RecordedValue[];
  /** The extra kwargs, each with only a digest of its value. */
  readonly kwargs: readonly RecordedValue[];
  readonly isCanonical: boolean;
  /** True if `canonical` redirects all the row's paths to another row of its endpoint. */
  readonly isAlias: boolean;
  /** True if the view passes on most requests, as `staticFiles` does when it finds no file. */
  readonly passes: boolean;
  /**
   * True for a redirect that can never work. Either its target route does not exist, or the redirect's variables do not
   * match the target's variables.
   */
  readonly isBroken: boolean;
  /**
   * True for a redirect that failed for every sample URL that was tried when the lock file was written. The redirect
   * may still work for real URLs. For example, it may look up old IDs in a map that has none of the sample IDs.
   */
  readonly failsSamples: boolean;
}

/** Normalises a name to Unicode NFC, because editors and file systems differ in how they encode a letter like `é`. */
export function normalName<Name extends Known | undefined>(name: Name): Name {
  return (name && name.normalize()) as Name;
}

export function lineOf(row: Row, table: Internals, ignoredMeta: readonly string[]): Line {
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
    meta: recordedWithout(metaOf(metaWithout(row.meta, ignoredMeta)), ignoredMeta),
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

function patternOf(row: Row): string {
  return row.language === undefined ? row.pattern : patternOfParts(markedParts(row));
}

function testOf(matcher: Matchable, nodes: readonly Node[]): Test {
  const captures = capturesOf(matcher);
  const numbersOf = (isInt: boolean): number[] =>
    captures.flatMap(({ converter, list }, at) => {
      // A variable that holds a list of integers, such as `1,2,3`, is not recorded as an `int` group, because its whole
      // text is not one number.
      const fits = isInt ? parsesInt(converter) && !list : converter?.parse && !parsesInt(converter);
      return fits ? at + 1 : [];
    });
  const regex = printMarked(nodes, LANGUAGE_PLACEHOLDER).replace(
    /[^!#-~]/gu,
    (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`,
  );
  return { regex, ints: numbersOf(true), parsed: numbersOf(false) };
}

/** Returns true for a row that `reverse` never writes, such as `tickets/` of `constant(['cases', 'tickets'])`. */
function isAlias(row: Row, reverser: Reverser): boolean {
  const forms = reverser.builderOf(row.endpoint).formsIn(row.language);
  const own = forms.find((form) => form.row === row)?.places.join();
  return forms.find(({ places }) => places.join() === own)?.row !== row;
}
