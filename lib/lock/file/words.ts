// Prints and reads the words of a line in a lock file, each of which is `key=value` or a bare word. `../README.md`
// gives the format.
import { show } from '../../input/messages.js';
import { remember } from '../../maps.js';
import type { Known } from './line.js';

const WORD = /([\w.-]+=)?("(?:[^"\\]|\\.)*"|[^\s"]+)(?:\s+|$)/y;

export type Refuse = (cause: string) => never;

export interface Word {
  /**
   * The text before the `=`, such as `name` in `name=about`. It is empty for a word without `=`, such as `canonical`.
   */
  readonly key: string;
  readonly value: Known;
}

/**
 * Formats a text as one word of a lock file's line. A text that contains whitespace, a double quote or an invisible
 * character is written as a JSON string, with every kind of line break escaped.
 */
export function quoted(text: string): string {
  if (text !== '-' && /^[^\s"\p{C}]+$/u.test(text)) return text;
  return JSON.stringify(text).replace(/[^\S ]|\p{C}/gu, (char) =>
    char
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join(''),
  );
}

/**
 * Returns one `key=value` word for each value, such as `use=auth` and `use=csrf`. An `undefined` value is skipped, and
 * `null` is written as `key=-`.
 */
export function keyed(key: string, values: readonly (Known | number | undefined)[]): string[] {
  return values.flatMap((value) =>
    value === undefined ? [] : `${key}=${value === null ? '-' : quoted(String(value))}`,
  );
}

export function wordsIn(line: string, refuse: Refuse): Word[] {
  const words: Word[] = [];
  for (let at = 0; at < line.length; at = WORD.lastIndex) {
    WORD.lastIndex = at;
    const faulty = (): never => refuse(`has a stray or broken quote: ${show(line.slice(at))}`);
    const [, key = '', text] = WORD.exec(line) ?? faulty();
    try {
      words.push({
        key: key.slice(0, -1),
        value: text[0] === '"' ? (JSON.parse(text) as string) : text === '-' ? null : text,
      });
    } catch {
      faulty();
    }
  }
  return words;
}

/**
 * Holds the words that follow a line's pattern, such as `name=about` and `canonical`. The parser of each field removes
 * the words that it knows. Any word that is left at the end is a syntax error.
 */
export class LineWords {
  readonly #byKey = new Map<string, Known[]>();

  constructor(
    readonly pattern: string,
    words: readonly Word[],
    readonly refuse: Refuse,
  ) {
    for (const { key, value } of words) remember(this.#byKey, key, () => []).push(value);
  }

  get keys(): string[] {
    return [...this.#byKey.keys()];
  }

  takeAll(key: string): Known[] {
    const values = this.#byKey.get(key) ?? [];
    this.#byKey.delete(key);
    return values;
  }

  takeOne(key: string): string | undefined {
    const values = this.takeAll(key);
    return values.length > 1 ? this.refuse(`has ${key} twice`) : (values[0] ?? undefined);
  }

  takeBare(word: string): boolean {
    const bare = this.#byKey.get('');
    if (!bare?.includes(word)) return false;
    this.#byKey.set(
      '',
      bare.filter((each) => each !== word),
    );
    return true;
  }

  refuseRest(): void {
    for (const word of this.takeAll('')) this.refuse(`has an unknown word, ${show(word)}`);
    for (const key of this.keys) this.refuse(`has an unknown field, ${show(key)}`);
  }
}
