// Reads calls in parentheses, such as `url('item', { pk: 3 })`, for the engines that write them so.
import {
  MOST_ARGUMENTS,
  noKeywords,
  noMembers,
  OPEN,
  UNKNOWN,
  wordValue,
  type HelperCall,
  type Members,
} from './calls.js';
import { bindingAt, Shadows } from './shadows.js';
import { readCode, type Code, type Ending, type Language, type Token } from './tokens.js';

const CONSTANTS: Readonly<Record<Language, Readonly<Record<string, unknown>>>> = {
  javascript: { true: true, false: false, null: null, undefined },
  nunjucks: { true: true, false: false, null: null, none: null },
};

/** No value that `reverse` takes is nested deeper than a list in a query in the options. */
const MOST_DEPTH = 3;

/** The tokens from `start` up to, but without, `end`. */
interface Range {
  readonly start: number;
  readonly end: number;
}

/** Collects the calls in the pieces of code of one template. */
export class CallReader {
  #tokens: readonly Token[] = [];
  readonly shadows = new Shadows();
  /** The names with which a call can start: `it` for `it.url`. */
  readonly #firstNames: ReadonlySet<string | undefined>;
  readonly #found: { readonly name: string; readonly call: HelperCall; readonly isHidden: boolean }[] = [];

  /** @param dataName The name under which a template reaches all its data, as Eta's does in `it.url(…)`. */
  constructor(
    readonly text: string,
    readonly helpers: ReadonlySet<string>,
    readonly language: Language,
    readonly dataName?: string,
  ) {
    this.#firstNames = new Set([dataName, ...Array.from(helpers, (helper) => helper.split('.')[0])]);
  }

  /** Runs a scanner's own loop, and then hands over the calls that it has read, even if it has failed. */
  collect(calls: HelperCall[], scan: () => void): void {
    try {
      scan();
    } finally {
      for (const { name, call, isHidden } of this.#found) {
        const isOwn = isHidden || this.shadows.everywhere.has(name);
        calls.push(isOwn ? { ...call, doubt: `the template defines its own ${name}` } : call);
      }
    }
  }

  /** Reads the piece of code that starts at `from`, and notes its calls. In Pug's attributes, `url=…` is no assignment. */
  read(from: number, ending: Ending, { isAttributes = false } = {}): Code {
    const code = readCode(this.text, from, this.language, ending);
    const tokens = (this.#tokens = code.tokens);
    for (let start = 0; start < tokens.length; start++) {
      const { type, text, parent } = tokens[start];
      this.shadows.pass(tokens[start]);
      if (type !== 'name' || !this.#firstNames.has(text) || this.#isDot(start - 1)) continue;
      if (!isAttributes || parent !== undefined) this.#readDefinition(start);
      const { helper, end } = this.#helperAt(start);
      if (helper !== undefined) this.#readCall(start, end);
    }
    return code;
  }

  #textAt(at: number): string | undefined {
    return this.#tokens[at]?.text;
  }

  #isDot(at: number): boolean {
    return this.#textAt(at) === '.' || this.#textAt(at) === '?.';
  }

  /** Reads a name with any members after it, such as `it.url`, and says which helper that is. */
  #helperAt(start: number): { helper: string | undefined; end: number } {
    let name = this.#tokens[start].text;
    let end = start + 1;
    for (; this.#isDot(end) && this.#tokens[end + 1]?.type === 'name'; end += 2) name += `.${this.#textAt(end + 1)}`;
    const inData = this.#textAt(start) === this.dataName ? name.slice(name.indexOf('.') + 1) : name;
    return { helper: this.helpers.has(name) ? name : this.helpers.has(inData) ? inData : undefined, end };
  }

  #readCall(start: number, end: number): void {
    const before = this.#textAt(start - 1);
    const open = this.#textAt(end) === '?.' ? end + 1 : end;
    const isFilter = this.language === 'nunjucks' && (before === '|' || before === 'is' || before === 'filter');
    if (this.#textAt(open) !== '(' || isFilter || /^(?:new|function|macro)$/.test(before ?? '')) return;
    const { at, text: name } = this.#tokens[start];
    const close = this.#tokens[open].partner;
    // `url(a) { … }` declares a method.
    if (close !== undefined && this.#textAt(close + 1) === '{') return;
    const call =
      close === undefined
        ? { at, given: [], doubt: 'it does not end in the same tag' }
        : { at, ...this.#argumentsIn(open) };
    this.#found.push({ name, call, isHidden: this.shadows.hides(name) });
  }

  /** Notes if the name at `start` is given to something that could be another function. */
  #readDefinition(start: number): void {
    const [before, name, next] = [-1, 0, 1].map((offset) => this.#textAt(start + offset) ?? '');
    const isNunjucks = this.language === 'nunjucks';
    const isImported = isNunjucks && this.#textAt(0) === 'from' && next !== 'as';
    const binding = isNunjucks ? undefined : bindingAt(this.#tokens, start);
    const isAssigned = next === '=' && (!isNunjucks || before === 'set') && !binding;
    if (binding && 'brackets' in binding) this.shadows.openInBrackets(name, binding.brackets);
    // `const { url } = it` and `const url = it.url` name the helper itself, and a literal cannot be called.
    const takesOther = binding && 'source' in binding && this.#textAt(binding.source) !== this.dataName;
    const value: Token | undefined = this.#tokens[start + 2];
    const getsOther = isAssigned && value?.type !== 'literal' && !(value && this.#helperAt(start + 2).helper);
    if (before === 'function' || before === 'macro' || isImported || takesOther || getsOther) {
      this.shadows.everywhere.add(name);
    }
  }

  /** Splits what stands in a pair of brackets at its own commas. */
  #itemsIn(open: number): Range[] {
    const close = this.#tokens[open].partner as number;
    const items: Range[] = [];
    let start = open + 1;
    for (let at = start; at < close; at = (this.#tokens[at].partner ?? at) + 1) {
      if (this.#textAt(at) !== ',') continue;
      items.push({ start, end: at });
      start = at + 1;
    }
    return start < close ? [...items, { start, end: close }] : items;
  }

  #argumentsIn(open: number): Omit<HelperCall, 'at'> {
    const given: unknown[] = [];
    let keywords: Members | undefined;
    for (const { start, end } of this.#itemsIn(open)) {
      if (this.#textAt(start) === '...') return { given, isSpread: true };
      if (this.language === 'nunjucks' && this.#tokens[start].type === 'name' && this.#textAt(start + 1) === '=') {
        keywords ??= noKeywords();
        keywords[this.#tokens[start].text] = this.#valueOf({ start: start + 2, end }, 1);
      } else {
        given.push(this.#valueOf({ start, end }, 0));
      }
    }
    return { given, keywords };
  }

  #valueOf({ start, end }: Range, depth: number): unknown {
    if (start >= end) return UNKNOWN;
    const { type, text, value, partner } = this.#tokens[start];
    if (end === start + 1) return type === 'literal' ? value : wordValue(text, CONSTANTS[this.language]);
    const operand = this.#tokens[start + 1].value;
    if (end === start + 2 && text === '-' && typeof operand === 'number') return -operand;
    if (partner !== end - 1 || depth >= MOST_DEPTH) return UNKNOWN;
    if (text === '{') return this.#membersIn(start, depth + 1);
    const items = text === '[' ? this.#itemsIn(start) : undefined;
    if (!items || items.length > MOST_ARGUMENTS || items.some((item) => this.#textAt(item.start) === '...')) {
      return UNKNOWN;
    }
    return items.map((item) => this.#valueOf(item, depth + 1));
  }

  #membersIn(open: number, depth: number): Members {
    const members = noMembers();
    let sure: string[] = [];
    for (const { start, end } of this.#itemsIn(open)) {
      const { type, text, value } = this.#tokens[start];
      const key = type === 'name' ? text : typeof value === 'string' ? value : undefined;
      if (key !== undefined && key !== '__proto__' && (end === start + 1 || this.#textAt(start + 1) === ':')) {
        members[key] = this.#valueOf({ start: start + 2, end }, depth);
        sure.push(key);
      } else {
        // A spread or a computed key can add any member, and replace those before it.
        for (const earlier of sure) members[earlier] = UNKNOWN;
        sure = [];
        members[OPEN] = true;
      }
    }
    return members;
  }
}
