// Tracks where a template gives the helper's name to a variable of its own, as in `images.forEach(({ url }) => …)`. A call
// there may be of another function, so it is not checked.
import type { Token } from './tokens.js';

/** A pattern such as `({ image: { url } })` is followed outwards through at most this many brackets. */
const MOST_BRACKETS = 4;

interface Scope {
  readonly name: string;
  readonly level: number;
}

export class Shadows {
  /** The names that are hidden in the whole template. */
  readonly everywhere = new Set<string>();
  readonly #counts = new Map<string, number>();
  /** The scopes of JavaScript, by the depth of brackets. A function's body may span many tags. */
  readonly #inBrackets: Scope[] = [];
  /** The scopes of the engine's own loops and macros, by the level that its scanner gives. */
  readonly #inBlocks: Scope[] = [];
  #depth = 0;

  hides(name: string): boolean {
    return Boolean(this.#counts.get(name));
  }

  /** Notes a bracket. A parameter's scope ends with the body of its function, or with the brackets around that. */
  pass({ type, text }: Token): void {
    if (type !== 'sign') return;
    if ('([{'.includes(text) || text === '${') this.#depth++;
    else if (')]}'.includes(text)) this.#close(this.#inBrackets, --this.#depth + Number(text !== '}'));
  }

  /** Starts the scope of a parameter or a loop's variable, which stands inside `brackets` of the head's own. */
  openInBrackets(name: string, brackets: number): void {
    this.#open(this.#inBrackets, name, this.#depth - brackets);
  }

  /** Starts a scope for each name that the head of a loop or a macro declares. */
  openBlock(head: readonly Token[], level: number): void {
    const end = head.findIndex(({ text, parent }) => parent === undefined && (text === 'in' || text === 'of'));
    head.slice(0, end < 0 ? head.length : end).forEach(({ type, text }, at) => {
      if (type === 'name' && head[at + 1]?.text !== '(') this.openName(text, level);
    });
  }

  openName(name: string, level: number): void {
    this.#open(this.#inBlocks, name, level);
  }

  /** Ends the scopes of the blocks at this level or deeper. */
  closeBlocks(level: number): void {
    this.#close(this.#inBlocks, level);
  }

  #open(scopes: Scope[], name: string, level: number): void {
    scopes.push({ name, level });
    this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
  }

  #close(scopes: Scope[], level: number): void {
    while (scopes.length > 0 && scopes[scopes.length - 1].level >= level) {
      const { name } = scopes.pop() as Scope;
      this.#counts.set(name, (this.#counts.get(name) as number) - 1);
    }
  }
}

/**
 * Says how JavaScript declares the name at a token, if it does: as a parameter or a loop's variable inside so many
 * `brackets`, or by taking apart the value that starts at the token `source`.
 */
export function bindingAt(tokens: readonly Token[], at: number): { brackets: number } | { source: number } | undefined {
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  if (/^[(.:[]$|^\?\.$/.test(textAt(at + 1)) || textAt(at - 1) === '=') return undefined;
  let [end, parent] = [at, tokens[at].parent];
  for (let brackets = 0; brackets < MOST_BRACKETS; brackets++) {
    const next = textAt(end + 1);
    if (next === '=>') return { brackets };
    if (parent === undefined) return next === '=' && brackets > 0 ? { source: end + 2 } : undefined;
    const isHead = textAt(parent) === '(';
    if (isHead && textAt(parent - 1) === 'for') {
      return /^(?:of|in)$/.test(next) ? { brackets: brackets + 1 } : undefined;
    }
    if (isHead && [textAt(parent - 1), textAt(parent - 2)].includes('function')) return { brackets: brackets + 1 };
    if (next === '=' && brackets > 0) return { source: end + 2 };
    [end, parent] = [tokens[parent].partner ?? tokens.length, tokens[parent].parent];
  }
  return undefined;
}
