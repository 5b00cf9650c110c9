// One form, prepared once, which writes its links.
import type { Capture } from '../define/part.js';
import type { Endpoint } from '../table/row.js';
import { browserWouldChange } from '../url/browser.js';
import { encodeText } from '../url/encode.js';
import type { Form, Slot } from './forms.js';
import { Care, prove, SlotCheck } from './proof.js';
import { confirmHost, confirmPath, joinItems, type Reader } from './read-back.js';
import { formatValue, Refusal, type Written } from './values.js';

/** What a link may borrow from the request that it is written for. */
export interface Lender {
  /** How many parts, from the outermost on, the request's row and this endpoint have in common. */
  sharedDepth(endpoint: Endpoint): number;
  /** What the request's own URL has in a slot. It has been through the converter already. */
  lend(slot: Slot): Written | undefined;
}

/** A slot and the encoded text after it. They are linked, not listed, to keep a call's memory reads few. */
interface Link {
  readonly capture: Capture;
  /** The host's slots, and those of a form without a proof, have none. */
  readonly check: SlotCheck | undefined;
  readonly tail: string;
  readonly next: Link | undefined;
}

export class Writer {
  readonly #form: Form;
  readonly #entry: Reader;
  readonly #head: string;
  readonly #first: Link | undefined;
  readonly #care: Care;
  readonly #slotCount: number;
  readonly #longest: number;
  readonly #hasHost: boolean;

  constructor(form: Form, entry: Reader) {
    const { row, slots, pieces, hostSlotCount } = form;
    const { base, maxPathLength } = entry.resolver.bounds;
    const texts = [base];
    for (const piece of pieces) {
      if (typeof piece === 'string') texts[texts.length - 1] += piece;
      else texts.push('');
    }
    const proof = browserWouldChange(texts.join('x')) || entry.hasRival(row) ? undefined : prove(form);
    this.#form = form;
    this.#entry = entry;
    this.#head = encodeText(texts[0]);
    this.#first = slots.reduceRight<Link | undefined>((next, { capture }, at) => {
      const check = at < hostSlotCount ? undefined : proof?.[at - hostSlotCount];
      return { capture, check, tail: check ? encodeText(texts[at - hostSlotCount + 1]) : '', next };
    }, undefined);
    this.#care = proof ? Care.None : Care.ReadBack;
    this.#slotCount = slots.length;
    this.#longest = maxPathLength;
    this.#hasHost = row.host !== undefined;
  }

  /** The host name, if the row has a host, and then the encoded path. `undefined` if the request has nothing to lend. */
  write(
    values: readonly unknown[],
    sources: readonly number[],
    lender: Lender | undefined,
  ): string | Refusal | undefined {
    // oxlint-disable-next-line no-new-array -- Growing it costs a tenth of a call.
    const written = new Array<Written>(this.#slotCount);
    let path = this.#head;
    let care = this.#care;
    for (let link = this.#first, at = 0; link; link = link.next, at++) {
      const { capture, check } = link;
      const source = sources[at];
      const texts = source < 0 ? lender?.lend(this.#form.slots[at]) : formatValue(capture, values[source]);
      if (typeof texts !== 'string' && !Array.isArray(texts)) return texts;
      written[at] = texts;
      if (!check) continue;
      const text = typeof texts === 'string' ? texts : joinItems(capture, texts);
      const own = text === undefined ? Care.ReadBack : check.careFor(text);
      care |= own;
      if (own < Care.ReadBack) path = path + (own & Care.Escaping ? encodeText(text as string) : text) + link.tail;
    }

    if (care & Care.ReadBack || path.length > this.#longest || (care & Care.Browser && browserWouldChange(path))) {
      const confirmed = confirmPath(this.#form, written, this.#entry);
      if (typeof confirmed !== 'string') return confirmed;
      path = confirmed;
    }
    if (!this.#hasHost) return path;
    const hostname = confirmHost(this.#form, written, this.#entry.resolver);
    return typeof hostname === 'string' ? hostname + path : hostname;
  }
}
