// One form, prepared once for one way of calling it, which writes its links.
import type { Capture } from '../define/part.js';
import { isScalar } from '../errors/guards.js';
import type { Endpoint } from '../table/row.js';
import { browserWouldChange } from '../url/browser.js';
import { encodeText } from '../url/encode.js';
import type { Slot } from './forms.js';
import type { Binding } from './keys.js';
import { Care, checkFor, SlotCheck } from './proof.js';
import { confirmPath, overridden, type Reader } from './read-back.js';
import { agrees, formatValue, isEqual, Refusal, type Written } from './values.js';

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
  readonly #later: Iterator<Binding>;
  #next: Writer | null | undefined;

  constructor(binding: Binding, reader: Reader, later: Iterator<Binding>) {
    const { form, sources, unwritten, nested } = binding;
    const { row, slots, pieces, hostSlotCount } = form;
    const { base, maxPathLength } = reader.resolver.bounds;
    const texts = [base];
    for (const piece of pieces) {
      if (typeof piece === 'string') texts[texts.length - 1] += piece;
      else texts.push('');
    }
    const isProved = nested.length === 0 && !browserWouldChange(texts.join('x')) && reader.isProved(form);
    this.#binding = binding;
    this.#later = later;
    this.#unwritten = unwritten;
    this.#reader = reader;
    this.#head = encodeText(texts[0]);
    this.#first = slots.slice(isProved ? hostSlotCount : Infinity).reduceRight<Link | undefined>(
      (next, slot, at) => ({
        slot,
        capture: slot.capture,
        source: sources[hostSlotCount + at],
        check: checkFor(slot.capture.item),
        separator: encodeText(slot.capture.list?.separator ?? ''),
        tail: encodeText(texts[at + 1]),
        next,
      }),
      undefined,
    );
    this.#care = isProved ? Care.None : Care.ReadBack;
    this.#longest = maxPathLength;
    this.#hasHost = row.host !== undefined;
  }

  /** The one whose turn it is if this one refuses. It is prepared only then, since a call may fit hundreds of forms. */
  next(): Writer | null {
    return (this.#next ??= nextWriter(this.#later, this.#reader));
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

  /** Reads back the path unless it is sure, the host, and the groups inside others. */
  #confirm(
    sure: string | undefined,
    values: readonly unknown[],
    lender: Lender | undefined,
  ): string | Refusal | undefined {
    const { form, sources, nested } = this.#binding;
    const written: Written[] = [];
    for (const [at, slot] of form.slots.slice(0, sure ? form.hostSlotCount : Infinity).entries()) {
      const texts =
        sources[at] < 0 ? lender?.lend(slot, form.row.endpoint) : formatValue(slot.capture, values[sources[at]]);
      if (!isWritten(texts)) return texts;
      written.push(texts);
    }
    const path = sure ?? confirmPath(form, written, this.#reader);
    if (typeof path !== 'string') return path;
    const { resolver, keys } = this.#reader;
    const { host } = form.row.endpoint.site;
    // A host's variables are no lists.
    const hostname = host?.write(
      written as string[],
      (name) => resolver.hostsOf(name, host.index, host.index + 1).at(0)?.texts,
    );
    if (typeof hostname === 'object') return hostname;
    for (const source of nested) {
      const read = resolver.resolve(path, hostname, form.row.index)?.kwargs[keys[source]];
      if (!isEqual(read, values[source]) && !(isScalar(values[source]) && read === `${values[source]}`)) {
        return overridden(keys[source], read);
      }
    }
    return (hostname ?? '') + path;
  }
}

export function nextWriter(bindings: Iterator<Binding>, reader: Reader): Writer | null {
  const { done, value } = bindings.next();
  return done ? null : new Writer(value, reader, bindings);
}

function isWritten(texts: unknown): texts is Written {
  return typeof texts === 'string' || Array.isArray(texts);
}
