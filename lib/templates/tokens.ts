// Splits the code in a template into tokens. It knows just enough of JavaScript and of Nunjucks to tell code from strings,
// comments and regex literals, and to pair brackets.
import { matchAt, QUOTED, ScanError, searchFrom, stringValue, UNKNOWN } from './calls.js';

export type Language = 'javascript' | 'nunjucks';

export interface Token {
  readonly type: 'name' | 'literal' | 'sign';
  readonly text: string;
  readonly at: number;
  /** A literal's value, or `UNKNOWN`. */
  readonly value?: unknown;
  /** The index of the opening bracket around it, if that is in the same piece of code. */
  readonly parent: number | undefined;
  /** For an opening bracket, the index of the token that closes it. */
  partner?: number;
}

/** Says where a piece of code ends. */
export interface Ending {
  /** A sticky regex for the text that ends it, outside strings and block comments. */
  readonly closer?: RegExp;
  /** A position at which it ends at the latest. Only a block comment or a template literal can go past it. */
  readonly limit?: number;
  /** Signs that end it, where they stand outside all its own brackets. */
  readonly outerSigns?: string;
}

export interface Code {
  readonly tokens: readonly Token[];
  /** The position of what has ended the code. */
  readonly end: number;
}

const NAME = /#?[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
const NUMBER = /\d[\w.]*/y;
const SIGN = /\.\.\.|\?\.(?!\d)|=>|[=!<>]=+|\+\+|--|[^]/y;
const STRINGS: Readonly<Record<Language, RegExp>> = {
  javascript: /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/y,
  nunjucks: QUOTED,
};
const NUNJUCKS_REGEX_END = /(?<!\\)\//g;
const TEMPLATE_STOP = /\\[^]|`|\$\{/g;
const WORDS_BEFORE_REGEX = /^(?:await|case|delete|do|else|if|in|instanceof|new|of|return|throw|typeof|void|yield)$/;

export function readCode(text: string, from: number, language: Language, ending: Ending): Code {
  return new Tokenizer(text, from, language, ending).read();
}

class Tokenizer {
  readonly #tokens: Token[] = [];
  /** The indexes of the brackets that are open. A template literal's `${` is one too. */
  readonly #open: number[] = [];
  #isRegexNext = true;
  /** No regex literal ends before this position. Remembering that keeps a line of slashes from being read many times. */
  #noRegexBefore = 0;

  constructor(
    readonly text: string,
    public at: number,
    readonly language: Language,
    readonly ending: Ending,
  ) {}

  read(): Code {
    const { text } = this;
    const { limit = text.length, outerSigns = '' } = this.ending;
    while (this.at < limit && !this.#isAtCloser(this.at)) {
      const char = text[this.at];
      if (this.#open.length === 0 && outerSigns.includes(char)) break;
      if (char <= ' ' || (char > '~' && char.trim() === '')) this.at++;
      else if (char === '"' || char === "'") this.#readString();
      else if (!(this.language === 'javascript' ? this.#readJavaScript(char) : this.#readNunjucksRegex(char))) {
        this.#readWordOrSign();
      }
    }
    return { tokens: this.#tokens, end: this.at };
  }

  #isAtCloser(at: number): boolean {
    const { closer } = this.ending;
    return closer !== undefined && matchAt(closer, this.text, at) !== undefined;
  }

  #add(type: Token['type'], end: number, value?: unknown): void {
    const text = this.text.slice(this.at, end);
    const isMember = this.#tokens.at(-1)?.text.endsWith('.') === true;
    const parent = this.#open.findLast((index) => index < this.#tokens.length);
    this.#tokens.push({ type, text, at: this.at, value, parent, partner: undefined });
    this.#isRegexNext =
      type === 'name'
        ? !isMember && WORDS_BEFORE_REGEX.test(text)
        : type === 'sign' && !/^(?:[)\]]|\+\+|--)$/.test(text);
    this.at = end;
  }

  #readString(): void {
    const quoted = matchAt(STRINGS[this.language], this.text, this.at);
    if (quoted === undefined) throw new ScanError(this.at, 'a string');
    this.#add('literal', this.at + quoted.length, stringValue(quoted));
  }

  #readWordOrSign(): void {
    const { text, at } = this;
    const name = matchAt(NAME, text, at);
    if (name) return this.#add('name', at + name.length);
    const number = matchAt(NUMBER, text, at);
    if (number) {
      return this.#add(
        'literal',
        at + number.length,
        /^(?:0|[1-9]\d*)(?:\.\d+)?$/.test(number) ? Number(number) : UNKNOWN,
      );
    }
    const sign = matchAt(SIGN, text, at) as string;
    if ('([{'.includes(sign)) this.#open.push(this.#tokens.length);
    if (')]}'.includes(sign)) this.#close();
    else this.#add('sign', at + sign.length);
  }

  /** A tag may close a bracket that an earlier tag has opened, as `<% }) %>` does. */
  #close(): void {
    const openAt = this.#open.pop();
    const opener = openAt === undefined ? undefined : this.#tokens[openAt];
    if (opener) opener.partner = this.#tokens.length;
    this.#add('sign', this.at + 1);
    if (opener?.text === '${') this.#readTemplateText(opener.at);
    else if (opener?.text === '(') {
      this.#isRegexNext = /^(?:if|while|for)$/.test(this.#tokens[(openAt as number) - 1]?.text);
    }
  }

  #readJavaScript(char: string): boolean {
    const { text, at } = this;
    if (char === '`') this.#readTemplateText(at);
    else if (char !== '/') return false;
    else if (text[at + 1] === '/') this.#skipLineComment();
    else if (text[at + 1] === '*') this.#skipBlockComment();
    else return this.#isRegexNext && this.#readRegex();
    return true;
  }

  #skipLineComment(): void {
    while (this.at < this.text.length && this.text[this.at] !== '\n' && !this.#isAtCloser(this.at)) this.at++;
  }

  #skipBlockComment(): void {
    const end = this.text.indexOf('*/', this.at + 2);
    if (end < 0) throw new ScanError(this.at, 'a comment');
    this.at = end + 2;
  }

  /** Reads a template literal from its start, or from the end of a `${…}`, up to its end or its next `${`. */
  #readTemplateText(start: number): void {
    const { text } = this;
    const isStart = this.at === start;
    let stop = searchFrom(TEMPLATE_STOP, text, this.at + Number(isStart));
    while (stop?.[0][0] === '\\') stop = searchFrom(TEMPLATE_STOP, text, stop.index + 2);
    if (!stop) throw new ScanError(start, 'a template literal');
    const isPlain = isStart && stop[0] === '`';
    if (isPlain) return this.#add('literal', stop.index + 1, stringValue(text.slice(start, stop.index + 1)));
    this.#add('literal', stop.index + Number(stop[0] === '`'), UNKNOWN);
    if (stop[0] === '`') return;
    this.#open.push(this.#tokens.length);
    this.#add('sign', this.at + 2);
  }

  #readRegex(): boolean {
    const { text } = this;
    if (this.at < this.#noRegexBefore) return false;
    let isInClass = false;
    let at = this.at + 1;
    for (; at < text.length && text[at] !== '\n' && !this.#isAtCloser(at); at++) {
      if (text[at] === '\\') at++;
      else if (text[at] === '[' || text[at] === ']') isInClass = text[at] === '[';
      else if (text[at] === '/' && !isInClass) {
        this.#add('literal', at + 1, UNKNOWN);
        return true;
      }
    }
    this.#noRegexBefore = at;
    return false;
  }

  /** Nunjucks writes a regex as `r/…/`. */
  #readNunjucksRegex(char: string): boolean {
    if (char !== 'r' || this.text[this.at + 1] !== '/') return false;
    const end = searchFrom(NUNJUCKS_REGEX_END, this.text, this.at + 2);
    if (!end) throw new ScanError(this.at, 'a regex');
    this.#add('literal', end.index + 1, UNKNOWN);
    return true;
  }
}
