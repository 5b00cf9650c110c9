// Finds the calls in Pug. A line starts as a tag, which may hold code, and then goes on as text, which holds code only in
// `#{…}`, `!{…}` and `#[…]`.
import { CallReader } from '../call-reader.js';
import { lineEnd, matchAt, ScanError, type Scanner } from '../calls.js';
import type { Token } from '../tokens.js';

const INDENT = /[ \t]*/y;
const WITHOUT_CODE = /(?:doctype|extends?|include)(?![-\w])|(?:block|append|prepend) /y;
const BEFORE_CODE = /(?:if|unless|else if|else|while|case)\b/y;
const BEFORE_NAMES = /(?:each|for)\b|mixin +[-\w]+/y;
const TAG_PART = /\w(?:[-:\w]*\w)?|[#.][-\w]+|&attributes|\/|: +/y;
const MIXIN_CALL = /\+ *(?:[-\w]+(?: +(?=\())?)?/y;
const CODE_SIGN = /!?=|-/y;
const REST_IS_BLANK = /[ \t]*(?![^\n])/y;

/** What the lines that are indented below a line are, if they are not Pug. */
type Block = 'text' | 'code' | 'skipped';

export const scanPug: Scanner = (text, helpers, calls) => {
  const reader = new CallReader(text, helpers, 'javascript', 'locals');
  reader.collect(calls, () => new PugScanner(text, reader).scan());
};

class PugScanner {
  #at = 0;
  #lineEnd = -1;
  #indent = 0;
  /** The positions of the `#[` that are open on this line. */
  readonly #inlineTags: number[] = [];

  constructor(
    readonly text: string,
    readonly reader: CallReader,
  ) {}

  scan(): void {
    while (this.#at < this.text.length) {
      this.#indent = this.#take(INDENT)?.length ?? 0;
      if (this.#at < this.#end) this.reader.shadows.closeBlocks(this.#indent);
      const block = this.#readLine(true);
      if (block) this.#readBlock(block);
    }
  }

  /** The end of the current line. Attributes and block comments can move on to a later one. */
  get #end(): number {
    if (this.#lineEnd < this.#at) this.#lineEnd = lineEnd(this.text, this.#at);
    return this.#lineEnd;
  }

  #take(regex: RegExp): string | undefined {
    const found = matchAt(regex, this.text, this.#at);
    this.#at += found?.length ?? 0;
    return found;
  }

  #isNext(word: string): boolean {
    return this.text.startsWith(word, this.#at);
  }

  #readLine(startsAsTag: boolean): Block | undefined {
    let block = startsAsTag ? this.#readTag() : undefined;
    while (!block && this.#readText()) block = this.#readTag();
    const [unclosed] = this.#inlineTags;
    if (unclosed !== undefined) throw new ScanError(unclosed, 'the tag #[');
    this.#at = this.#end + 1;
    return block;
  }

  #readBlock(block: Block): void {
    const { text } = this;
    let end = this.#at;
    const isInside = (): boolean =>
      (matchAt(INDENT, text, end) as string).length > this.#indent || matchAt(REST_IS_BLANK, text, end) !== undefined;
    while (end < text.length && isInside()) end = lineEnd(text, end) + 1;
    if (block === 'text') while (this.#at < end) this.#readLine(false);
    if (block === 'code') end = this.reader.read(this.#at, { limit: Math.min(end, text.length) }).end;
    this.#at = Math.max(this.#at, end);
  }

  /** Reads a tag or a keyword, up to where its text starts. */
  #readTag(): Block | undefined {
    for (let isAtStart = true; this.#at < this.#end;) {
      if (isAtStart) {
        // Pug does run the interpolations in the block of a comment that it sends.
        if (this.#isNext('//')) return this.#isNext('//-') ? 'skipped' : 'text';
        if (this.#isNext(':')) return this.#inlineTags.length > 0 ? this.#skipInlineFilter() : 'skipped';
        if (this.#take(WITHOUT_CODE)) return void (this.#at = this.#end);
        if (this.#take(BEFORE_CODE)) return void this.#readCode('');
        if (this.#take(BEFORE_NAMES)) return void this.reader.shadows.openBlock(this.#readCode(''), this.#indent);
        if (this.#take(/when /y)) this.#readCode(':');
        this.#take(MIXIN_CALL);
      }
      const sign = this.#take(CODE_SIGN);
      if (sign) return sign === '-' && this.#take(REST_IS_BLANK) !== undefined ? 'code' : void this.#readCode('');
      const part = this.#take(TAG_PART);
      isAtStart = part?.[0] === ':';
      if (part) continue;
      if (this.#isNext('(')) this.#readBracket(1, ')', this.text.length);
      else if (this.#isNext('#{')) this.#readBracket(2, '}', this.text.length);
      else return this.#take(/\.[ \t]*(?![^\n])/y) ? 'text' : undefined;
    }
    return undefined;
  }

  /** Reads code up to the end of the line, of the `#[…]` around it, or one of the `signs`. */
  #readCode(signs: string): readonly Token[] {
    const outerSigns = this.#inlineTags.length > 0 ? `${signs}]` : signs;
    const { tokens, end } = this.reader.read(this.#at, { limit: this.#end, outerSigns });
    this.#at = end;
    return tokens;
  }

  /** A filter's text has no interpolation, as in `#[:markdown *a*]`. */
  #skipInlineFilter(): undefined {
    this.#take(/[^\]\n]*/y);
    return undefined;
  }

  #readBracket(openerLength: number, closer: string, limit: number): void {
    const start = this.#at;
    const { end } = this.reader.read(
      start + openerLength,
      { limit, outerSigns: closer },
      { isAttributes: closer === ')' },
    );
    if (this.text[end] !== closer) {
      throw new ScanError(start, `the bracket ${this.text.slice(start, start + openerLength)}`);
    }
    this.#at = end + 1;
  }

  /** Reads text to the end of the line. Returns true if it has stopped early, after a `#[`. */
  #readText(): boolean {
    const { text } = this;
    while (this.#at < this.#end) {
      const char = text[this.#at];
      if (char === '\\' && this.#take(/\\(?:[#!]\{|#\[)/y)) continue;
      if ((char === '#' || char === '!') && text[this.#at + 1] === '{') {
        this.#readBracket(2, '}', this.#end);
      } else if (char === '#' && text[this.#at + 1] === '[') {
        this.#inlineTags.push(this.#at);
        this.#at += 2;
        return true;
      } else {
        if (char === ']') this.#inlineTags.pop();
        this.#at++;
      }
    }
    return false;
  }
}
