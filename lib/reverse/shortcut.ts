// Writes the usual form without reading it back.
//
// If each slot is a span of its own, a path is cut exactly where it was joined. So it is enough that
// each value matches its span and has no slash or dot segment, and that no earlier expansion of the
// entry takes the path. Whatever is in doubt is left to `write`.
import { dependsOnContext } from '../regex/analyze.js';
import { asKey, type Kwargs } from '../resolve/layout.js';
import { Found } from '../resolve/prefix-index.js';
import { Resolver } from '../resolve/resolver.js';
import { cutRow, type Span } from '../resolve/spans.js';
import { browserWouldChange } from '../url/browser.js';
import { encodeText } from '../url/encode.js';
import type { Form } from './forms.js';
import { SlotWriter } from './slot-writer.js';

/** A slot and the text after it. They are linked, not listed, to keep a lookup's memory reads few. */
interface Link {
  readonly name: string | undefined;
  readonly writer: SlotWriter;
  readonly tail: string;
  readonly next: Link | undefined;
}

export class Shortcut {
  readonly #head: string;
  readonly #first: Link | undefined;
  readonly #longest: number;
  /** Only for a row with earlier siblings: whether one of them takes a URL, or might. */
  readonly #isTaken: ((url: string) => boolean) | undefined;

  private constructor(head: string, first: Link | undefined, { row }: Form, { bounds, index }: Resolver) {
    this.#head = head;
    this.#first = first;
    this.#longest = bounds.maxPathLength;
    const firstRow = row.endpoint.rows[0].index;
    const start = encodeText(bounds.base).length;
    this.#isTaken =
      row.index === firstRow ? undefined : (url) => index.find(url, start, true, firstRow, row.index) !== Found.Nothing;
  }

  static for(form: Form, resolver: Resolver): Shortcut | undefined {
    const { row, slots, pieces, fixed } = form;
    const spans = cutRow(row.nodes).filter(
      (cut): cut is Span => typeof cut !== 'string' && !(cut.exact && cut.nodes[0].type !== 'group'),
    );
    const isPlain =
      spans.every(({ nodes }) => nodes.length === 1 && nodes[0].type === 'group' && !dependsOnContext(nodes[0])) &&
      !slots.some(({ capture }) => fixed.has(capture.name as string));
    if (!isPlain) return undefined;

    const texts = [resolver.bounds.base];
    for (const piece of pieces) {
      if (typeof piece === 'string') texts[texts.length - 1] += piece;
      else texts.push('');
    }
    if (browserWouldChange(texts.join('x'))) return undefined;
    const first = slots.reduceRight<Link | undefined>(
      (next, { capture }, at) => ({
        name: capture.name === undefined ? undefined : asKey(capture.name),
        writer: SlotWriter.for(capture, spans[at]),
        tail: encodeText(texts[at + 1]),
        next,
      }),
      undefined,
    );
    return new Shortcut(encodeText(texts[0]), first, form, resolver);
  }

  /** `values` has one for each slot. */
  fromValues(values: readonly unknown[]): string | undefined {
    let url = this.#head;
    for (let link = this.#first, at = 0; link !== undefined; link = link.next) {
      const text = link.writer.write(values[at++]);
      if (text === undefined) return undefined;
      url = url + text + link.tail;
    }
    return this.#checked(url);
  }

  /** Only for kwargs that list exactly the slots, in order, as most callers write them. */
  fromKwargs(kwargs: Kwargs | undefined): string | undefined {
    let url = this.#head;
    let link = this.#first;
    // The engine reads the keys and values of this very loop without a lookup.
    for (const key in kwargs) {
      if (link === undefined || key !== link.name || !Object.prototype.hasOwnProperty.call(kwargs, key)) {
        return undefined;
      }
      const text = link.writer.write(kwargs[key]);
      if (text === undefined) return undefined;
      url = url + text + link.tail;
      link = link.next;
    }
    return link === undefined ? this.#checked(url) : undefined;
  }

  #checked(url: string): string | undefined {
    return url.length > this.#longest || this.#isTaken?.(url) ? undefined : url;
  }
}
