/** The error for a mistake in a regex's source. `offset` is the mistake's position in the source, in UTF-16 units. */
export class PatternError extends Error {
  constructor(cause: string, offset: number) {
    super(`${cause} at offset ${offset}`);
  }
}

/** A cursor over a pattern's source. */
export class Reader {
  offset = 0;

  constructor(
    readonly source: string,
    readonly isPython: boolean,
  ) {}

  get done(): boolean {
    return this.offset >= this.source.length;
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.offset);
  }

  eat(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.offset += text.length;
    return seen;
  }

  /** Consumes a match of the sticky regex, if one starts here. */
  take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.offset;
    const match = token.exec(this.source);
    if (match) this.offset = token.lastIndex;
    return match;
  }

  nextChar(): string {
    const char = String.fromCodePoint(this.source.codePointAt(this.offset) as number);
    this.offset += char.length;
    return char;
  }
}
