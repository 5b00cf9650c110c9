// Parses a regex into a tree. It reads JavaScript's syntax in Unicode mode, and Python's spellings such as
// `(?P<name>…)`.
import type { Dialect } from '../types/router.js';
import { isSurrogate } from '../url/unicode.js';
import { ALL_CHARS, CharSet, codeOf, LINE_BREAKS } from './charset.js';
import { readClass, readEscape, shorthand } from './parse-chars.js';
import { isAtom, printSet, printText } from './print.js';
import { PatternError, Reader } from './reader.js';
import { charsOf } from './rewrite.js';
import { literal, repeat, sequence, type Chars, type Node } from './tree.js';
import { ignoringCase } from './unicode.js';

export const MAX_NESTING = 64;
const MAX_COUNT = 2 ** 31 - 1;

const DOT: Chars = { type: 'chars', set: LINE_BREAKS.complement(), source: '.', sample: '.' };
const PYTHON_DOT: Chars = { ...DOT, set: CharSet.of('\n').complement(), source: '[^\\u{a}]' };
const DOT_ALL: Chars = { ...DOT, set: ALL_CHARS, source: '[^]' };

// Matches several ordinary characters in a row, so that the parser can read them at once. In `abc+` it matches only
// `ab`, because the `+` applies to `c` alone, so `c` must be parsed separately.
const PLAIN_TEXT = /[\w/:,=@~-]+(?![*+?{])/y;

const QUANTIFIER = /([*+?])|\{(\d+)(?:(,)(\d*))?\}/y;
const PYTHON_QUANTIFIER = /([*+?])|\{(\d+|(?=,))(?:(,)(\d*))?\}/y;

/**
 * The kinds of Python group that are not supported, such as the comment `(?#…)`. Each entry has a regex for the text
 * after `(?`, and the description and advice to put in the error message.
 */
const GROUP_HINTS: readonly (readonly [RegExp, string])[] = [
  [/^#/, 'a comment (remove it)'],
  [/^[a-z]*x/, 'the verbose flag (remove it, and the spaces and comments)'],
  [/^[aLmu]/, "a flag (remove it; for Unicode classes, use dialect: 'python')"],
  [/^[is-]/, 'a flag (for flags, pass a RegExp such as /a/i)'],
  [/^>/, 'an atomic group (write (?: instead)'],
];

export interface Flags {
  /**
   * Says whether to read the pattern by JavaScript's or Python's rules, as the router's `dialect` option does. It is
   * set only for a pattern given as a string, because a `RegExp` always follows JavaScript's rules.
   */
  readonly dialect?: Dialect | undefined;
  readonly ignoreCase?: boolean;
  readonly dotAll?: boolean;
}

export interface Parsed {
  readonly tree: Node;
  /** True if the source ends in `$` or `\Z`. */
  readonly endsWithAnchor: boolean;
}

/**
 * Matches a JavaScript identifier. It is a string, because a regex literal would make the JavaScript engine load its
 * Unicode tables as soon as this file is imported.
 */
const IDENTIFIER = '^[$_\\p{ID_Start}][$\\p{ID_Continue}\\u200c\\u200d]*$';

export function isIdentifier(name: string): boolean {
  return /^[a-z_]\w*$/i.test(name) || new RegExp(IDENTIFIER, 'u').test(name);
}

/** Parses a regex source. Throws `PatternError` if it is malformed or uses syntax that is not supported. */
export function parse(source: string, flags: Flags = {}): Parsed {
  return new Parser(source, flags).parse();
}

class Parser extends Reader {
  readonly #flags: Flags;
  readonly #groups: { name: string | undefined; id: symbol }[] = [];
  /**
   * The backreferences parsed so far. They are linked to their groups only when parsing ends, because a backreference
   * may come before its group, as in `\1(a)`.
   */
  readonly #references: { node: { id: symbol }; target: string | number; offset: number }[] = [];
  #endsWithAnchor = false;

  constructor(source: string, flags: Flags) {
    super(source, flags.dialect === 'python');
    this.#flags = flags;
  }

  parse(): Parsed {
    const tree = this.#choice(0);
    if (!this.done) throw new PatternError('a ")" that closes nothing', this.offset);
    for (const { node, target, offset } of this.#references) {
      const group = this.#groups.find(({ name }, index) => target === name || target === index + 1);
      if (!group) throw new PatternError(`a reference to group ${target}, which does not exist`, offset);
      node.id = group.id;
    }
    return { tree, endsWithAnchor: this.#endsWithAnchor };
  }

  #choice(depth: number): Node {
    const options: Node[] = [];
    do {
      const terms: Node[] = [];
      while (!this.done && !this.sees('|') && !this.sees(')')) terms.push(this.#term(depth));
      options.push(sequence(terms));
    } while (this.eat('|'));
    return options.length === 1 ? options[0] : { type: 'choice', options };
  }

  #term(depth: number): Node {
    const plain = !this.#flags.ignoreCase && this.take(PLAIN_TEXT);
    if (plain) return literal(plain[0]);
    return this.#assertion(depth) ?? this.#quantified(this.#atom(depth));
  }

  #assertion(depth: number): Node | undefined {
    const start = this.offset;
    if (this.eat('^') || this.eat('\\A')) return { type: 'start' };
    if (this.eat('$') || this.eat('\\Z')) {
      this.#endsWithAnchor = this.done;
      return { type: 'end' };
    }
    const negated = this.eat('\\B');
    if (negated || this.eat('\\b')) {
      return this.#spelled({ type: 'boundary', negated, word: this.#folded(shorthand('w', this.isPython)) }, start);
    }
    const look = this.sees('(') && this.take(/\(\?(<?)([=!])/y);
    if (!look) return undefined;
    return { type: 'look', behind: look[1] === '<', negated: look[2] === '!', body: this.#groupBody(start, depth) };
  }

  #atom(depth: number): Node {
    const start = this.offset;
    const reference = this.take(/\\([1-9]\d*)|\\k<([^>]*)>|\(\?P=([^)]*)\)/y);
    if (reference) return this.#backreference(reference[2] ?? reference[3] ?? Number(reference[1]), start);
    const char = this.nextChar();
    switch (char) {
      case '(':
        return this.#group(start, depth);
      case '.':
        return this.#flags.dotAll ? DOT_ALL : this.#spelled(this.isPython ? PYTHON_DOT : DOT, start);
      case '[':
        return this.#spelled(this.#character(readClass(this)), start);
      case '\\':
        return this.#spelled(this.#character(readEscape(this)), start);
      case '*':
      case '+':
      case '?':
        throw new PatternError(`a "${char}" with nothing to repeat (write \\${char} for the character)`, start);
      case '{':
      case '}':
      case ']':
        if (this.isPython && !(char === '{' && this.take(/\d*,?\d*(?<!\{)\}/y))) return literal(char);
        if (char === '{' && this.sees(',')) {
          throw new PatternError('a repeat without a minimum (write {0,n} for {,n})', start);
        }
        throw new PatternError(`a stray "${char}" (write \\${char} for the character)`, start);
      default:
        return this.#character(char);
    }
  }

  #spelled(node: Node, start: number): Node {
    const { dialect } = this.#flags;
    const source = this.source.slice(start, this.offset);
    const differs = dialect && (node.type === 'boundary' || node.type === 'chars') && /\\[bdsw]|^\./i.test(source);
    return differs ? { ...node, spelling: { source, dialect } } : node;
  }

  #character(char: string | Chars): Node {
    if (typeof char !== 'string') return this.#folded(char);
    // A lone surrogate (half of a UTF-16 pair) is stored as a one-character class, not as literal text. Adjacent
    // literal texts are joined later, and two halves joined together could turn into a different, valid character.
    const isHalf = isSurrogate(codeOf(char));
    if (!isHalf && !this.#flags.ignoreCase) return literal(char);
    const exact = charsOf(CharSet.of(char), char);
    const folded = this.#folded(exact);
    return folded === exact && !isHalf ? literal(char) : folded;
  }

  #folded(chars: Chars): Chars {
    if (!this.#flags.ignoreCase) return chars;
    const set = ignoringCase(chars.set, chars.source);
    return set.key === chars.set.key ? chars : { ...chars, set, source: printSet(set) };
  }

  #backreference(target: string | number, offset: number): Node {
    // Our regex trees have no flags, so the parser applies the flag `i` by rewriting each letter: `a` becomes `[aA]`. A
    // backreference such as `\1` has no letters to rewrite, so it cannot be made to ignore case.
    if (this.#flags.ignoreCase) throw new PatternError('a backreference, which cannot be used with flag i,', offset);
    const node = { type: 'backreference' as const, id: Symbol() as symbol };
    this.#references.push({ node, target, offset });
    return node;
  }

  #group(start: number, depth: number): Node {
    if (this.eat('?:')) return this.#groupBody(start, depth);
    const name = this.take(/\?P?<([^>]*)>/y)?.[1];
    if (name === undefined) {
      if (this.eat('?')) {
        const hint = GROUP_HINTS.find(([opening]) => opening.test(this.source.slice(this.offset)));
        throw new PatternError(hint?.[1] ?? 'an unknown kind of group', start);
      }
    } else if (!isIdentifier(name) || name === '__proto__') {
      throw new PatternError(`the group name "${name}", which must be an identifier other than __proto__,`, start);
    } else if (this.#groups.some((group) => group.name === name)) {
      throw new PatternError(`the group name "${name}" comes twice`, start);
    }
    const id = Symbol();
    this.#groups.push({ name, id });
    const bodyStart = this.offset;
    const body = this.#groupBody(start, depth);
    return { type: 'group', body, name, source: this.source.slice(bodyStart, this.offset - 1), id };
  }

  #groupBody(start: number, depth: number): Node {
    if (depth >= MAX_NESTING) throw new PatternError(`groups nested more than ${MAX_NESTING} deep`, start);
    const body = this.#choice(depth + 1);
    if (!this.eat(')')) throw new PatternError('a "(" that is never closed', start);
    return body;
  }

  #quantified(atom: Node): Node {
    const quantifier = this.take(this.isPython ? PYTHON_QUANTIFIER : QUANTIFIER);
    if (!quantifier) return atom;
    // Turn a single repeated character into a class, so that `a{500}` is stored as `[a]{500}`. The matcher handles a
    // repeated class in one step, whereas repeated text would be compiled as 500 copies.
    const body =
      atom.type === 'text' && isAtom(atom)
        ? { ...charsOf(CharSet.of(atom.text), atom.text), source: printText(atom.text) }
        : atom;
    const [, sign, least, comma, most] = quantifier;
    const lazy = this.eat('?');
    if (sign) return repeat(body, sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity, lazy);
    const min = Number(least);
    const max = comma ? Number(most || Infinity) : min;
    if (min > max) throw new PatternError('a repeat whose minimum is above its maximum', quantifier.index);
    if (min > MAX_COUNT) throw new PatternError('a repeat count that is too large', quantifier.index);
    return repeat(body, min, max > MAX_COUNT ? Infinity : max, lazy);
  }
}
