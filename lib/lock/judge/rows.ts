// Rebuilds rows from the lines of a lock, so that the locked rows can be compared with today's.
import { int } from '../../define/converters.js';
import { EMPTY_PART, plainCapture, type Part } from '../../define/part.js';
import { messageOf } from '../../input/messages.js';
import { groupBy } from '../../maps.js';
import { capturesIn, needsNativeEngine, unrollingCost } from '../../regex/analyze.js';
import { printText } from '../../regex/print.js';
import { itemsOf, literal, type Node } from '../../regex/tree.js';
import { LANGUAGE_PLACEHOLDER, parseMarked } from '../../table/language-mark.js';
import type { Line, Test } from '../file/line.js';
import type { Lock, Section } from '../file/lock.js';
import { refuseLine } from '../file/read.js';

/**
 * Compiling a regex copies its repeats, so `(ab){600}` becomes 600 copies of `ab`. A regex from a lock file is never
 * run if such copying adds more steps than this. The limit is high because real routes can have large regexes.
 */
const MOST_STEPS = 50_000;

/** A row as a lock records it: one line in one language. A line for English and Italian gives two of these. */
export interface Locked {
  readonly line: Line;
  /** The line's number in the lock file. */
  readonly number: number | undefined;
  readonly language: string | undefined;
  /** The regex nodes for this row's language prefix, such as `it/`. They replace the placeholder `{language}/`. */
  readonly prefix: readonly Node[];
  readonly pattern: string;
  /** A key that is the same for two rows with the same regex, host and `basePath`. */
  readonly regex: string;
  /**
   * A key that is equal for two rows that accept the same paths. It is `regex` plus a note of which variables have
   * converters, because a converter can reject text that the regex matches.
   */
  readonly paths: string;
}

/** Lists the rows of a lock, in table order. */
export function rowsOf({ base, sections }: Lock): Locked[] {
  return sections.flatMap(({ i18n, lines }) => {
    const spoken = groupBy(
      lines.flatMap((each) => (each.only ?? i18n?.languages ?? ['']).map((language) => ({ each, language }))),
      ({ language }) => language,
    );
    return (i18n?.languages ?? ['']).flatMap((language) => {
      const prefix = i18n ? prefixOf(i18n, language) : [];
      const [text, source] =
        prefix[0]?.type === 'text'
          ? [prefix[0].text, printText(prefix[0].text)]
          : ['', `(?!${i18n?.languages.slice(1).join()})`];
      return (spoken.get(language) ?? []).map(({ each: { line, number } }) => {
        const { pathTest: path, hostTest: host } = line;
        const fill = (marked: string, filling: string): string =>
          i18n ? marked.replace(LANGUAGE_PLACEHOLDER, () => filling) : marked;
        const regex = `${host?.regex ?? '*'} ${printText(base)}${fill(path.regex, source)}`;
        const paths = `${regex} ${path.ints} ${path.parsed} ${host?.ints} ${host?.parsed}`;
        return { line, number, language: i18n && language, prefix, pattern: fill(line.pattern, text), regex, paths };
      });
    });
  });
}

function prefixOf({ languages, prefix }: NonNullable<Section['i18n']>, language: string): Node[] {
  if (prefix === 'never') return [];
  if (prefix === 'always' || language !== languages[0]) return [literal(`${language}/`)];
  return languages.slice(1).map((other) => ({ type: 'unless', text: `${other}/` }));
}

/**
 * Parses a regex from the lock file, and returns its syntax tree and capture groups as `part`. `isSafe` is true if the
 * regex can be matched in linear time.
 */
export function partOf({ regex, ints }: Test, number: number | undefined): { part: Part; isSafe: boolean } {
  let tree: Node;
  try {
    tree = parseMarked(regex);
  } catch (error) {
    return refuseLine(number, `has a broken regex: ${messageOf(error)}`);
  }
  const captures = capturesIn(tree).map(({ body }, at) => ({
    ...plainCapture(body, '', `group${at + 1}`),
    converter: ints.includes(at + 1) ? int : undefined,
  }));
  const isSafe = !needsNativeEngine(tree) && unrollingCost(tree) <= MOST_STEPS;
  return { part: { ...EMPTY_PART, nodes: itemsOf(tree), captures }, isSafe };
}
