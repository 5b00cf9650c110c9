// One form, prepared once for one way of calling it, which writes its links.
import type { Capture } from '../define/part.js';
import type { Endpoint, Host } from '../table/row.js';
import { browserWouldChange } from '../url/browser.js';
import { encodeText } from '../url/encode.js';
import type { Slot } from './forms.js';
import type { Binding } from './keys.js';
import { Care, checkFor, cutsWhereJoined, SlotCheck } from './proof.js';
import { confirmPath, type Reader } from './read-back.js';
import { agrees, formatValue, Refusal, type Written } from './values.js';

/** What a link may borrow from the request that it is written for. */
export interface Lender {
  /** How many parts, from the outermost on, the request's row and this endpoint have in common. */
  sharedDepth(endpoint: Endpoint): number;
  /** What the request's own URL has in a slot. It has been through the converter already. */
  lend(slot: Slot, endpoint: Endpoint): Written | undefined;
}

/** A slot, and the encoded texts between its items and after it. They are linked, not listed, to keep a call's memory reads few. */
interface Link {
  readonly slot: Slot;
  readonly capture: Capture;
  readonly source: number;
  readonly check: SlotCheck;
  readonly separator: string;
  readonly tail: string;
  readonly next: Link | undefined;
}

export class Writer {
  readonly #binding: Binding;
  readonly #unwritten: Binding['unwritten'];
  readonly #reader: Reader;
  readonly #head: string;
  /** The slots of the path. A form without a proof lists none, since the read-back settles all its text. */
  readonly #first: Link | undefined;
  readonly #care: Care;
  readonly #longest: number;
  readonly #hasHost: boolean;

  /** `next` has its turn if this one refuses. */
  constructor(
    binding: Binding,
    reader: Reader,
    readonly next: Writer | null,
  ) {
    const { form, sources, unwritten } = binding;
    const { row, slots, pieces, hostSlotCount } = form;
    const { base, maxPathLength } = reader.resolver.bounds;
    const texts = [base];
    for (const piece of pieces) {
      if (typeof piece === 'string') texts[texts.length - 1] += piece;
      else texts.push('');
    }
    const isProved = !browserWouldChange(texts.join('x')) && !reader.hasRival(row) && cutsWhereJoined(form);
    this.#binding = binding;
    this.#unwritten = unwritten;
    this.#reader = reader;
    this.#head = encodeText(texts[0]);
    this.#first = slots.slice(isProved ? hostSlotCount : Infinity).reduceRight<Link | undefined>(
      (later, slot, at) => ({
        slot,
        capture: slot.capture,
        source: sources[hostSlotCount + at],
        check: checkFor(slot.capture.item),
        separator: encodeText(slot.capture.list?.separator ?? ''),
        tail: encodeText(texts[at + 1]),
        next: later,
      }),
      undefined,
    );
    this.#care = isProved ? Care.None : Care.ReadBack;
    this.#longest = maxPathLength;
    this.#hasHost = row.host !== undefined;
  }

  /** The host name, if the row has a host, and then the encoded path. `undefined` if the form does not take these values. */
  write(values: readonly unknown[], lender: Lender | undefined): string | Refusal | undefined {
    for (const fixed of this.#unwritten) if (!agrees(fixed, values[fixed.source])) return undefined;
    let path = this.#head;
    let care = this.#care;
    for (let link = this.#first; link; link = link.next) {
      const texts =
        link.source < 0
          ? lender?.lend(link.slot, this.#reader.endpoint)
          : formatValue(link.capture, values[link.source]);
      if (!isWritten(texts)) return texts;
      const count = typeof texts === 'string' ? 1 : texts.length;
      for (let item = 0; item < count; item++) {
        const text = typeof texts === 'string' ? texts : texts[item];
        const own = link.check.careFor(text);
        care |= own;
        if (own < Care.ReadBack) {
          path =
            path + (own & Care.Escaping ? encodeText(text) : text) + (item < count - 1 ? link.separator : link.tail);
        }
      }
    }
    const isSure =
      care < Care.ReadBack && path.length <= this.#longest && !(care & Care.Browser && browserWouldChange(path));
    return isSure && !this.#hasHost ? path : this.#confirm(isSure ? path : undefined, values, lender);
  }

  /** Reads back the host and, unless it is sure, the path. */
  #confirm(
    sure: string | undefined,
    values: readonly unknown[],
    lender: Lender | undefined,
  ): string | Refusal | undefined {
    const { form, sources } = this.#binding;
    const written: Written[] = [];
    for (const [at, slot] of form.slots.slice(0, sure ? form.hostSlotCount : Infinity).entries()) {
      const texts =
        sources[at] < 0 ? lender?.lend(slot, form.row.endpoint) : formatValue(slot.capture, values[sources[at]]);
      if (!isWritten(texts)) return texts;
      written.push(texts);
    }
    const path = sure ?? confirmPath(form, written, this.#reader);
    if (typeof path !== 'string' || !this.#hasHost) return path;
    const { index, write } = form.row.endpoint.site.host as Host;
    // A host's variables are no lists.
    const hostname = write(
      written as string[],
      (name) => this.#reader.resolver.hostsOf(name, index, index + 1).at(0)?.texts,
    );
    return typeof hostname === 'string' ? hostname + path : new Refusal(() => hostname.fault);
  }
}

function isWritten(texts: unknown): texts is Written {
  return typeof texts === 'string' || Array.isArray(texts);
}
