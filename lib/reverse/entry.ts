// One endpoint, ready to be reversed: a call's keys pick its forms directly.
import { MAX_EXPANSIONS } from '../define/limits.js';
import { NONE } from '../define/part.js';
import { asKey, type Kwargs } from '../resolve/layout.js';
import { Resolver } from '../resolve/resolver.js';
import { Row, type Endpoint } from '../table/row.js';
import { formsOf, type Form, type Slot, type Spelled } from './forms.js';
import { bindArgs, bindKwargs, type Binding, type Call } from './keys.js';
import { areApart, cutsOf, type Cuts } from './proof.js';
import { agrees, isAbsent, Refusal } from './values.js';
import { Writer, type Lender } from './writer.js';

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

/** A binding and its writer. They are linked, not listed, to keep a call's memory reads few. */
interface Choice extends Binding {
  readonly writer: Writer;
  readonly next: Choice | undefined;
}

/** The entry in one language. */
class Version {
  /** Most entries are only ever called in one way, so the first is kept outside the map. */
  usualSignature: number | string = -1;
  usual: Choice | undefined = undefined;
  others?: Map<number | string, Choice | undefined>;
  listed?: { readonly forms: readonly Form[]; readonly isCut: boolean };

  constructor(readonly language: string | undefined) {}
}

export class Reversible {
  /** Every key that a call may give. */
  readonly #keys: readonly string[];
  readonly #default: Version;
  readonly #versions: ReadonlyMap<string | undefined, Version> | undefined;
  readonly #spelled = new Map<Row, Spelled>();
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
    this.#keys = [...keys];
    if (site.defaultLanguage !== undefined) {
      this.#versions = new Map(rows.map(({ language }) => [language, new Version(language)]));
    }
    this.#default = this.#versions?.get(site.defaultLanguage) ?? new Version(undefined);
  }

  /** The link, or why the first form that takes these keys refused, or `undefined` if none takes them. */
  write(given: object, language: string | undefined, lender?: Lender): string | Refusal | undefined {
    const version = this.#versionOf(language);
    const sharedDepth = lender ? lender.sharedDepth(this.endpoint) : 0;
    if (!version) return undefined;

    let values: unknown[];
    let style = Style.Kwargs;
    let bits = 0;
    if (Array.isArray(given)) {
      values = given;
      style = !lender && values.length === this.slotsOf(this.endpoint.rows[0]).length ? Style.AllArgs : Style.Args;
      for (let at = 0; at < values.length; at++) if (!isAbsent(values[at])) bits |= 1 << at;
    } else {
      const keys = this.#keys;
      // oxlint-disable-next-line no-new-array -- Filling it costs a tenth of a call.
      values = new Array<unknown>(keys.length);
      // The engine reads the keys and values of this very loop without a lookup.
      for (const key in given) {
        const value = (given as Kwargs)[key];
        if (isAbsent(value) || !Object.prototype.hasOwnProperty.call(given, key)) continue;
        let at = 0;
        while (at < keys.length && keys[at] !== key) at++;
        if (at === keys.length) return undefined;
        values[at] = value;
        bits |= 1 << at;
      }
    }
    const signature =
      values.length <= MOST_BITS
        ? (bits << 9) | (sharedDepth << 2) | style
        : `${placesIn(values).join()} ${sharedDepth} ${style}`;

    let choice = signature === version.usualSignature ? version.usual : version.others?.get(signature);
    if (!choice && signature !== version.usualSignature && !version.others?.has(signature)) {
      choice = this.#choose(version, style, { given: placesIn(values), sharedDepth });
      if (version.usualSignature === -1) [version.usualSignature, version.usual] = [signature, choice];
      else if ((version.others ??= new Map()).size < MOST_REMEMBERED) version.others.set(signature, choice);
    }

    let refusal: Refusal | undefined;
    for (; choice; choice = choice.next) {
      if (choice.unwritten.length > 0 && !agree(choice, values)) continue;
      const result = choice.writer.write(values, choice.sources, lender);
      if (typeof result === 'string') return result;
      refusal ??= result;
    }
    return refusal;
  }

  /** An entry's first row has every optional part, and so every slot. */
  slotsOf(row: Row): readonly Slot[] {
    return this.#spell(row).slots;
  }

  /** Fewest optional parts first, then in the table's order. An endpoint without languages serves them all. */
  formsIn(language: string | undefined): readonly Form[] {
    const version = this.#versionOf(language);
    return version ? (version.listed ??= this.#listForms(version)).forms : NONE;
  }

  /** Whether an earlier row of the entry might take one of this row's paths, and read it otherwise. */
  hasRival(row: Row): boolean {
    const { rows } = this.endpoint;
    if (row === rows[0]) return false;
    const cuts = (this.#cuts ??= rows.map(({ nodes }) => cutsOf(nodes)));
    const own = rows.indexOf(row);
    return cuts.some(
      (other, at) => at < own && !areApart(other, cuts[own]) && rows[at].regex.source !== row.regex.source,
    );
  }

  #versionOf(language: string | undefined): Version | undefined {
    return language === undefined || !this.#versions ? this.#default : this.#versions.get(language);
  }

  #spell(row: Row, wanted?: (slot: Slot) => boolean): Spelled {
    const spelled = (!wanted && this.#spelled.get(row)) || formsOf(row, this.resolver.bounds.maxPathLength, wanted);
    if (!wanted) this.#spelled.set(row, spelled);
    return spelled;
  }

  #listForms({ language }: Version, wanted?: (slot: Slot) => boolean): { forms: Form[]; isCut: boolean } {
    const optionalsIn = ({ parts }: Row): number => parts.reduce((sum, part) => sum + part.optionalCount, 0);
    const lists = this.endpoint.rows
      .filter((row) => row.language === language)
      .toSorted((a, b) => optionalsIn(a) - optionalsIn(b))
      .map((row) => this.#spell(row, wanted));
    return { forms: lists.flatMap(({ forms }) => forms), isCut: lists.some(({ isCut }) => isCut) };
  }

  #choose(version: Version, style: Style, call: Call): Choice | undefined {
    const all = this.slotsOf(this.endpoint.rows[0]);
    const unshared = all.filter(({ depth }) => depth >= call.sharedDepth);
    const isGiven = ({ key, capture }: Slot): boolean =>
      call.given.some((at) => (style === Style.Kwargs ? this.#keys[at] === capture.name : unshared[at]?.key === key));
    // A row with too many forms to list gives just those that can take this call's values.
    const { forms } = (version.listed ??= this.#listForms(version)).isCut
      ? this.#listForms(version, isGiven)
      : version.listed;
    const bindings =
      style === Style.Kwargs
        ? bindKwargs(forms, this.#keys, call)
        : bindArgs(forms, style === Style.AllArgs ? all : undefined, call);
    return bindings.reduceRight<Choice | undefined>(
      (next, { form, sources, unwritten }) => ({ form, sources, unwritten, writer: new Writer(form, this), next }),
      undefined,
    );
  }
}

function placesIn(values: readonly unknown[]): number[] {
  return values.flatMap((value, at) => (isAbsent(value) ? [] : at));
}

function agree({ unwritten }: Binding, values: readonly unknown[]): boolean {
  return unwritten.every((fixed) => agrees(fixed, values[fixed.source]));
}
