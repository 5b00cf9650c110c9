// One endpoint, ready to be reversed: a call's keys pick its forms directly.
import { MAX_EXPANSIONS } from '../define/limits.js';
import { remember } from '../regex/maps.js';
import { asKey, type Kwargs } from '../resolve/layout.js';
import { Resolver } from '../resolve/resolver.js';
import { Row, type Endpoint } from '../table/row.js';
import { formsOf, type Form, type Slot, type Spelled } from './forms.js';
import { bindArgs, bindKwargs } from './keys.js';
import { areApart, cutsOf, cutsWhereJoined, type Cuts } from './proof.js';
import { isAbsent, KEYWORDS_MARK, Refusal } from './values.js';
import { nextWriter, Writer, type Lender } from './writer.js';

/** A call with more keys or places than this has a string for its signature, not bits. */
const MOST_BITS = 20;
/** An entry can have more choices of keys than it has forms, so only this many are remembered. */
const MOST_REMEMBERED = 2 * MAX_EXPANSIONS;

const enum Style {
  Kwargs,
  Args,
  /** With a place for every slot of the entry. */
  AllArgs,
}

/** Which keys or places a call has, its style, and how far it may borrow. */
type Signature = number | string;

export class Reversible {
  /** Every key that a call may give. */
  readonly keys: readonly string[];
  /** The first writer for each language and signature of a call, or `null` if no form takes it. */
  readonly #writers = new Map<string | undefined, Map<Signature, Writer | null>>();
  /** The same for the last call, since most entries are only ever called in one way. */
  #lastLanguage: string | undefined;
  #lastSignature: Signature = -1;
  #lastWriter: Writer | null = null;
  readonly #spelled = new Map<Row, Spelled>();
  readonly #proofs = new WeakMap<Form, boolean>();
  #slotCount: number | undefined;
  #cuts: readonly Cuts[] | undefined;

  constructor(
    readonly endpoint: Endpoint,
    readonly resolver: Resolver,
  ) {
    const { rows, site } = endpoint;
    const keys = new Set<string>();
    for (const { captures, extra } of new Set([...(site.host?.parts ?? []), ...rows.flatMap(({ parts }) => parts)])) {
      for (const { name } of captures) if (name !== undefined) keys.add(asKey(name));
      for (const name of Object.keys(extra ?? {})) keys.add(name);
    }
    this.keys = [...keys];
  }

  /** The link, or why the first form that takes these keys refused, or `undefined` if none takes them. */
  write(given: object, language: string | undefined, lender?: Lender): string | Refusal | undefined {
    const sharedDepth = lender ? lender.sharedDepth(this.endpoint) : 0;

    let values: unknown[];
    let style = Style.Kwargs;
    let bits = 0;
    if (Array.isArray(given)) {
      values = given;
      const slotCount = (this.#slotCount ??= this.slotsOf(this.endpoint.rows[0]).length);
      style = !lender && values.length === slotCount ? Style.AllArgs : Style.Args;
      for (let at = 0; at < values.length; at++) {
        if (isAbsent(values[at])) continue;
        if (at >= slotCount) return undefined;
        bits |= 1 << at;
      }
    } else {
      const keys = this.keys;
      // oxlint-disable-next-line no-new-array -- Filling it costs a tenth of a call.
      values = new Array<unknown>(keys.length);
      let next = 0;
      // The engine reads the keys and values of this very loop without a lookup.
      for (const key in given) {
        const value = (given as Kwargs)[key];
        if (
          (value === true && key === KEYWORDS_MARK) ||
          isAbsent(value) ||
          !Object.prototype.hasOwnProperty.call(given, key)
        ) {
          continue;
        }
        // Most callers give the keys in order.
        const at = next < keys.length && keys[next] === key ? next : keys.indexOf(key);
        if (at < 0) return undefined;
        values[at] = value;
        bits |= 1 << at;
        next = at + 1;
      }
    }
    const signature =
      values.length <= MOST_BITS
        ? (bits << 9) | (sharedDepth << 2) | style
        : `${placesIn(values).join()} ${sharedDepth} ${style}`;

    if (signature !== this.#lastSignature || language !== this.#lastLanguage) {
      this.#lastWriter = this.#writerFor(language, signature, style, values, sharedDepth);
      this.#lastSignature = signature;
      this.#lastLanguage = language;
    }

    let refusal: Refusal | undefined;
    for (let writer = this.#lastWriter; writer; writer = writer.next()) {
      const result = writer.write(values, lender);
      if (typeof result === 'string') return result;
      refusal ??= result;
    }
    return refusal;
  }

  /** An entry's first row has every optional part, and so every slot. */
  slotsOf(row: Row): readonly Slot[] {
    return this.#spell(row).slots;
  }

  /**
   * Fewest optional parts first, then in the table's order. A row with too many forms to list gives just those
   * with the `wanted` slots.
   */
  formsIn(asked: string | undefined, wanted?: (slot: Slot) => boolean): readonly Form[] {
    const language = this.#spoken(asked);
    const optionalsIn = ({ parts }: Row): number => parts.reduce((sum, part) => sum + part.optionalCount, 0);
    return this.endpoint.rows
      .filter((row) => row.language === language)
      .toSorted((a, b) => optionalsIn(a) - optionalsIn(b))
      .flatMap((row) => {
        const { forms, isCut } = this.#spell(row);
        return isCut && wanted ? formsOf(row, this.resolver.bounds.maxPathLength, wanted).forms : forms;
      });
  }

  isProved(form: Form): boolean {
    return remember(this.#proofs, form, () => !this.#hasRival(form.row) && cutsWhereJoined(form));
  }

  /** Whether an earlier row of the entry might take one of this row's paths, and read it otherwise. */
  #hasRival(row: Row): boolean {
    const { rows } = this.endpoint;
    if (row === rows[0]) return false;
    const cuts = (this.#cuts ??= rows.map(({ nodes }) => cutsOf(nodes)));
    const own = rows.indexOf(row);
    return cuts.some(
      (other, at) => at < own && !areApart(other, cuts[own]) && rows[at].regex.source !== row.regex.source,
    );
  }

  /** An endpoint without languages serves them all. */
  #spoken(language: string | undefined): string | undefined {
    const { defaultLanguage } = this.endpoint.site;
    return defaultLanguage && (language ?? defaultLanguage);
  }

  #spell(row: Row): Spelled {
    return remember(this.#spelled, row, () => formsOf(row, this.resolver.bounds.maxPathLength));
  }

  #writerFor(
    asked: string | undefined,
    signature: Signature,
    style: Style,
    values: readonly unknown[],
    sharedDepth: number,
  ): Writer | null {
    const language = this.#spoken(asked);
    const known = this.#writers.get(language) ?? new Map<Signature, Writer | null>();
    let writer = known.get(signature);
    if (writer !== undefined) return writer;

    const call = { given: placesIn(values), sharedDepth };
    const all = this.slotsOf(this.endpoint.rows[0]);
    const unshared = all.filter(({ depth }) => depth >= sharedDepth);
    const forms = this.formsIn(asked, ({ key, capture }) =>
      call.given.some((at) => (style === Style.Kwargs ? this.keys[at] === capture.name : unshared[at]?.key === key)),
    );
    const bindings =
      style === Style.Kwargs
        ? bindKwargs(forms, this.keys, call)
        : bindArgs(forms, style === Style.AllArgs ? all : undefined, call);
    writer = nextWriter(bindings, this);
    if (forms.length > 0 && known.size < MOST_REMEMBERED) this.#writers.set(language, known.set(signature, writer));
    return writer;
  }
}

function placesIn(values: readonly unknown[]): number[] {
  return values.flatMap((value, at) => (isAbsent(value) ? [] : at));
}
