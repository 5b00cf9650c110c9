// Finds the calls in Liquid, where the helper is a filter: `{{ "item" | url: pk: 3 }}`.
import {
  lineEnd,
  matchAt,
  noKeywords,
  QUOTED,
  ScanError,
  searchFrom,
  stringValue,
  UNKNOWN,
  wordValue,
  type HelperCall,
  type Members,
  type Scanner,
} from '../calls.js';

const OPENER = /\{[{%]-?/g;
const OUTPUT_STOP = /\}\}|["']/g;
const WORD = /[^\s"'|:,=()[\]]+|[^]/y;
const TAG_NAME = /\s*(#|\w*)/y;
const BLOCK_TAG = /\{%-?\s*(end)?(raw|comment|doc)\b/g;
const CONSTANTS: Readonly<Record<string, unknown>> = { true: true, false: false, nil: null, null: null };

interface Word {
  readonly text: string;
  readonly at: number;
}

export const scanLiquid: Scanner = (text, helpers, calls) => {
  const read = (from: number, to: number, isTag: boolean): void => {
    const words = wordsIn(text.slice(from, to), from);
    // A tag's value starts after its name, or after the `=` of an assignment.
    const start = isTag
      ? Math.max(
          0,
          words.findIndex((word) => word.text === '='),
        ) + 1
      : 0;
    for (const call of callsIn(words.slice(start), helpers)) calls.push(call);
  };

  /** `{% liquid … %}` holds one tag a line, without braces. */
  const readLines = (from: number, to: number): void => {
    const lines = text.slice(from, to);
    let commentDepth = 0;
    for (let at = 0; at < lines.length; at = lineEnd(lines, at) + 1) {
      const end = lineEnd(lines, at);
      const name = matchAt(TAG_NAME, lines.slice(at, end), 0)?.trim();
      if (name === 'comment' || name === 'endcomment') commentDepth += name === 'comment' ? 1 : -1;
      else if (commentDepth <= 0 && name !== '#') read(from + at, from + end, true);
    }
  };

  for (let at = 0, tag; (tag = searchFrom(OPENER, text, at));) {
    const from = tag.index + tag[0].length;
    const isTag = tag[0][1] === '%';
    const end = isTag ? text.indexOf('%}', from) : outputEnd(text, from);
    if (end < 0) throw new ScanError(tag.index, `the tag ${tag[0]}`);
    at = end + 2;
    const to = text[end - 1] === '-' ? end - 1 : end;
    const lead = isTag ? (matchAt(TAG_NAME, text, from) as string) : '';
    const name = lead.trim();
    if (name === 'raw' || name === 'comment' || name === 'doc') {
      at = blockEnd(text, tag.index, at, name);
    } else if (name === 'liquid') {
      readLines(from + lead.length, to);
    } else if (name !== '#') {
      read(from, to, isTag);
    }
  }
};

/** Comments nest, and a raw block inside one hides its tags. Nothing nests in a raw block. */
function blockEnd(text: string, start: number, from: number, name: string): number {
  const open = [name];
  let at = from;
  while (open.length > 0) {
    const tag = searchFrom(BLOCK_TAG, text, at);
    if (!tag) throw new ScanError(start, `the ${name} block`);
    const [whole, isEnd, word] = tag;
    if (isEnd && word === open.at(-1)) open.pop();
    else if (!isEnd && open.at(-1) === 'comment' && word !== 'doc') open.push(word);
    at = tag.index + whole.length;
  }
  return at;
}

function outputEnd(text: string, from: number): number {
  for (let at = from, stop; (stop = searchFrom(OUTPUT_STOP, text, at));) {
    if (stop[0] === '}}') return stop.index;
    const quoted = matchAt(QUOTED, text, stop.index);
    if (quoted === undefined) throw new ScanError(stop.index, 'a string');
    at = stop.index + quoted.length;
  }
  return -1;
}

function wordsIn(code: string, offset: number): Word[] {
  const words: Word[] = [];
  for (let at = 0; at < code.length;) {
    // A tag of another library may hold any text, so a quote that is never closed only ends the reading.
    const text = matchAt(code[at] === '"' || code[at] === "'" ? QUOTED : WORD, code, at) ?? code.slice(at);
    if (text.trim() !== '') words.push({ text, at: offset + at });
    at += text.length;
  }
  return words;
}

function splitAt(words: readonly Word[], sign: string): Word[][] {
  const groups: Word[][] = [[]];
  for (const word of words) {
    if (word.text === sign) groups.push([]);
    else groups[groups.length - 1].push(word);
  }
  return groups;
}

function valueOf(words: readonly Word[]): unknown {
  if (words.length !== 1) return UNKNOWN;
  const [{ text }] = words;
  return matchAt(QUOTED, text, 0) === text ? stringValue(text) : wordValue(text, CONSTANTS);
}

function callsIn(words: readonly Word[], helpers: ReadonlySet<string>): HelperCall[] {
  const [input, ...filters] = splitAt(words, '|');
  return filters.flatMap(([filter, ...rest], place) => {
    if (!helpers.has(filter?.text)) return [];
    // After another filter, the name is whatever that one gives.
    const given = [place === 0 ? valueOf(input) : UNKNOWN];
    let keywords: Members | undefined;
    for (const item of splitAt(rest.slice(1), ',').filter(({ length }) => length > 0)) {
      if (item[1]?.text === ':') {
        keywords ??= noKeywords();
        keywords[item[0].text.replace(/^["']|["']$/g, '')] = valueOf(item.slice(2));
      } else {
        given.push(valueOf(item));
      }
    }
    return { at: filter.at, given, keywords };
  });
}
