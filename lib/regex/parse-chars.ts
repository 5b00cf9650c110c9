// The parts of a pattern that stand for one character: escapes and classes.
import { CharSet, codeOf, DIGITS, LAST_CODE_POINT, NO_CHARS, SPACES, WORD_CHARS } from './charset.js';
import { printClassMember } from './print.js';
import { PatternError, Reader } from './reader.js';
import type { Chars } from './tree.js';
import { propertySet } from './unicode.js';

// The samples are those that Django writes.
const SHORTHANDS = new Map<string, readonly [CharSet, string]>([
  ['d', [DIGITS, '0']],
  ['D', [DIGITS.complement(), 'x']],
  ['w', [WORD_CHARS, 'x']],
  ['W', [WORD_CHARS.complement(), '!']],
  ['s', [SPACES, ' ']],
  ['S', [SPACES.complement(), 'x']],
]);
const CONTROLS = new Map([
  ['f', '\f'],
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
  ['v', '\v'],
]);

function chars(set: CharSet, source: string, preferred: string): Chars {
  const sample = [...preferred, 'x', '0'].find((char) => set.has(codeOf(char)));
  return { type: 'chars', set, source, sample: sample ?? String.fromCodePoint(set.ranges.at(0)?.[0] ?? 0) };
}

function readCodeEscape(reader: Reader): string | undefined {
  const pair = reader.take(/u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y);
  if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16));
  const hex = reader.take(/x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]+)\}/y);
  if (hex) {
    const code = parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
    if (code > LAST_CODE_POINT) throw new PatternError('a code point above 10FFFF', hex.index - 1);
    return String.fromCodePoint(code);
  }
  const control = reader.take(/c([a-zA-Z])/y);
  if (control) return String.fromCharCode(codeOf(control[1]) % 32);
  return reader.take(/0(?!\d)/y) ? '\0' : undefined;
}

/** Reads what follows a backslash: one character, or a set of them. */
export function readEscape(reader: Reader): string | Chars {
  const start = reader.offset - 1;
  if (reader.done) throw new PatternError('a backslash that escapes nothing', start);
  const property = reader.take(/([pP])\{([\w=]+)\}/y);
  if (property) {
    const set = propertySet(property[2]);
    if (!set) throw new PatternError(`unknown Unicode property "${property[2]}"`, start);
    return chars(property[1] === 'p' ? set : set.complement(), `\\${property[0]}`, '');
  }
  const coded = readCodeEscape(reader);
  if (coded !== undefined) return coded;
  const char = reader.nextChar();
  const shorthand = SHORTHANDS.get(char);
  if (shorthand) return chars(shorthand[0], `\\${char}`, shorthand[1]);
  // As in Python, escaping anything but a letter or a digit is harmless.
  const escaped = /[a-zA-Z\d]/.test(char) ? CONTROLS.get(char) : char;
  if (escaped === undefined) throw new PatternError(`unknown or incomplete escape \\${char}`, start);
  return escaped;
}

function readMember(reader: Reader): string | Chars {
  if (reader.eat('\\b')) return '\b';
  return reader.eat('\\') ? readEscape(reader) : reader.nextChar();
}

function readMemberOrRange(reader: Reader): Chars {
  const start = reader.offset;
  const first = readMember(reader);
  if (!reader.take(/-(?=[^\]])/y)) {
    return typeof first === 'string' ? chars(CharSet.of(first), printClassMember(codeOf(first)), first) : first;
  }
  const last = readMember(reader);
  if (typeof first !== 'string' || typeof last !== 'string') {
    throw new PatternError('a range needs one character at each end (write \\- for a hyphen)', start);
  }
  const range = [codeOf(first), codeOf(last)] as const;
  if (range[0] > range[1]) throw new PatternError('a range that runs backwards', start);
  return chars(new CharSet([range]), range.map(printClassMember).join('-'), first);
}

/** Reads what follows a `[`. */
export function readClass(reader: Reader): Chars {
  const start = reader.offset - 1;
  const negation = reader.eat('^') ? '^' : '';
  const members: Chars[] = [];
  while (!reader.eat(']')) {
    if (reader.done) throw new PatternError('a "[" that is never closed', start);
    members.push(readMemberOrRange(reader));
  }
  const set = members.reduce((all, member) => all.union(member.set), NO_CHARS);
  const source = `[${negation}${members.map((member) => member.source).join('')}]`;
  return chars(negation ? set.complement() : set, source, negation || (members.at(0)?.sample ?? ''));
}
