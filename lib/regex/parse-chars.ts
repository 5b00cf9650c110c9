// Parses the pieces of a regex that stand for one character: escapes and character classes.
import { CharSet, codeOf, LAST_CODE_POINT } from './charset.js';
import { printClassMember, printMembers } from './print.js';
import { PatternError, Reader } from './reader.js';
import type { Chars } from './tree.js';
import { LAST_ALPHANUMERIC, propertySet, setOf } from './unicode.js';

// `reverse` fills a regex's capturing groups with the caller's values. But an escape such as `\d` outside any group has
// no value to fill it. For each such escape, this table gives the character to write in the link, as Django does. For
// example, the regex `v\d/` gives the link `v0/`.
const SAMPLES: Readonly<Record<string, string>> = { d: '0', D: 'x', w: 'x', W: '!', s: ' ', S: 'x' };
const PYTHON_SOURCES: Readonly<Record<string, string>> = {
  d: '\\p{Nd}',
  w: '\\p{L}\\p{N}_',
  s: '\\p{White_Space}\\x1c-\\x1f',
};
const CONTROLS: Readonly<Record<string, string | undefined>> = { f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

function chars(set: CharSet, source: string, preferred: string): Chars {
  const sample = [...preferred, 'x', '0'].find((char) => set.has(codeOf(char)));
  return { type: 'chars', set, source, sample: sample ?? String.fromCodePoint(set.ranges.at(0)?.[0] ?? 0) };
}

/**
 * Returns the node for `\d`, `\w`, `\s`, `\D`, `\W` or `\S`. In Python these escapes cover all of Unicode, so Python's
 * `\d` is translated to `[\p{Nd}]` for JavaScript. Pass `inClass` if the escape is inside a character class, where the
 * translation must have no brackets of its own: `[a\d]` becomes `[a\p{Nd}]`.
 */
export function shorthand(letter: string, isPython: boolean, inClass = false): Chars {
  const plain = letter.toLowerCase();
  const members = PYTHON_SOURCES[plain];
  // `setOf` finds a class's characters by testing every code point up to its second argument. To save time, each limit
  // here is just high enough for the class. For example, Unicode has no digits or spaces above U+1FFFF.
  const plainSet = isPython
    ? setOf(`[${members}]`, plain === 'w' ? LAST_ALPHANUMERIC : 0x1ffff)
    : setOf(`\\${plain}`, plain === 's' ? 0xffff : 0x7f);
  const set = letter === plain ? plainSet : plainSet.complement();
  let source = `\\${letter}`;
  if (isPython && inClass) source = letter === plain ? members : printMembers(set);
  else if (isPython) source = `[${letter === plain ? '' : '^'}${members}]`;
  return chars(set, source, SAMPLES[letter]);
}

function readCodeEscape(reader: Reader): string | undefined {
  const pair = reader.take(/u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}/y);
  if (pair) return JSON.parse(`"\\${pair[0]}"`) as string;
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

/** Reads what follows a backslash, and returns the one character or the set of characters that it stands for. */
export function readEscape(reader: Reader, inClass = false): string | Chars {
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
  if (char in SAMPLES) return shorthand(char, reader.isPython, inClass);
  // As in Python, a backslash before a character that is not a letter or a digit is ignored: `\-` means `-`.
  const escaped = /[a-zA-Z\d]/.test(char) ? CONTROLS[char] : char;
  if (escaped === undefined) throw new PatternError(`unknown or incomplete escape \\${char}`, start);
  return escaped;
}

function readMember(reader: Reader): string | Chars {
  if (reader.eat('\\b')) return '\b';
  return reader.eat('\\') ? readEscape(reader, true) : reader.nextChar();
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

/** Reads a character class, starting just after its `[`. */
export function readClass(reader: Reader): Chars {
  const start = reader.offset - 1;
  const negation = reader.eat('^') ? '^' : '';
  const members: Chars[] = [];
  // Python reads a `]` that comes first in a class as a literal character: `[^]a]` means "neither `]` nor `a`". If the
  // source has no later `]` to close the class, JavaScript's rule is used instead, and `[^]` means any character.
  if (reader.isPython && reader.sees(']') && reader.source.includes(']', reader.offset + 1)) {
    members.push(readMemberOrRange(reader));
  }
  while (!reader.eat(']')) {
    if (reader.done) throw new PatternError('a "[" that is never closed', start);
    members.push(readMemberOrRange(reader));
  }
  const set = CharSet.unionOf(members.map((member) => member.set));
  const source = `[${negation}${members.map((member) => member.source).join('')}]`;
  return chars(negation ? set.complement() : set, source, negation || (members.at(0)?.sample ?? ''));
}
