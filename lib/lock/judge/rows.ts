// Turns a lock's lines into rows again, one for each language.
import { int } from '../../define/converters.js';
import { EMPTY_PART, plainCapture, type Part } from '../../define/part.js';
import { messageOf } from '../../input/messages.js';
import { groupBy } from '../../maps.js';
import { capturesIn, needsNativeEngine, unrollingCost } from '../../regex/analyze.js';
import { parse } from '../../regex/parse.js';
import { printText } from '../../regex/print.js';
import { itemsOf, literal, type Node } from '../../regex/tree.js';
import { LANGUAGE, type Line, type Test } from '../file/line.js';
import type { Lock, Section } from '../file/lock.js';
import { refuseLine } from '../file/read.js';

/** This allows for several lists at their limit. A regex from a file that would unroll further is never run. */
const MOST_STEPS = 50_000;

/** A line in one language. */
export interface Locked {
  readonly line: Line;
  /** The line's place in its file. */
  readonly number: number | undefined;
  readonly language: string | undefined;
  /** The nodes that take the place of `LANGUAGE` in this language. */
  readonly prefix: readonly Node[];
  readonly pattern: string;
  /** Two rows have equal texts here if they have the same regex, on the same host and below the same base. */
  readonly regex: string;
  /** Like `regex`, but the rows must also have converters in the same groups. */
  readonly paths: string;
}

/** Returns the rows in the table's order. */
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
          i18n ? marked.replace(LANGUAGE, () => filling) : marked;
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

/** Parses a regex of the file. `isSafe` says that it can be matched in linear time. The nodes have a lone U+D800 for `LANGUAGE`. */
export function partOf({ regex, ints }: Test, number: number | undefined): { part: Part; isSafe: boolean } {
  let tree: Node;
  try {
    ({ tree } = parse(regex.replace(LANGUAGE, '\\u{d800}')));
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

export function withPrefix(part: Part, prefix: readonly Node[]): Part {
  const isMark = (node: Node): boolean => node.type === 'chars' && node.source === '[\\u{d800}]';
  return { ...part, nodes: part.nodes.flatMap((node) => (isMark(node) ? prefix : node)) };
}
