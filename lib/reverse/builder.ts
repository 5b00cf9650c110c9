// Assigns the values given to `reverse` to an endpoint's slots, and tries the fast path in `shortcut.ts`. Failing that,
// it writes a link and checks it by resolving it again.
import { MAX_EXPANSIONS } from '../define/limits.js';
import { groupBy, remember } from '../maps.js';
import { blanksOf, waysOf } from '../regex/spell.js';
import { asKey, type Kwargs } from '../resolve/kwargs.js';
import { Resolver } from '../resolve/resolver.js';
import { capturesOf, type Endpoint } from '../table/row.js';
import { Call, NO_VALUES } from './call.js';
import { Form, formsOf, slotsOf, type Slot } from './forms.js';
import { writeChecked, type Target } from './read-back.js';
import { LanguageForms } from './shortcut.js';
import { Borrowed, isAbsent, isEqual, KEYWORDS_MARK } from './values.js';

/**
 * Writes the links for one endpoint. It caches a little data for each row, but never the values given to `reverse`, so
 * its memory use is bounded.
 */
export class Builder implements Target {
  readonly slots: readonly Slot[];
  readonly nested: readonly string[];
  readonly extra: Kwargs;
  readonly contested: readonly string[];
  readonly #names: readonly (string | undefined)[];
  readonly #isContested: boolean;
  readonly #defaultLanguage: string | undefined;
  #byLanguage: Map<string | undefined, LanguageForms | undefined> | undefined;
  #last: LanguageForms | undefined;

  constructor(
    readonly endpoint: Endpoint,
    readonly resolver: Resolver,
  ) {
    const [row] = endpoint.rows;
    const names = (this.slots = slotsOf(endpoint, resolver.bounds.maxPathLength)).map(
      ({ name }) => name && asKey(name),
    );
    this.#names = names;
    this.#defaultLanguage = endpoint.site.defaultLanguage;
    this.nested = capturesOf(row).flatMap(({ name, isOutermost }) => (isOutermost ? [] : (name ?? [])));
    this.extra = Object.assign(Object.create(null) as Kwargs, ...row.parts.map(({ extra }) => extra));
    const isContested = (name: string | undefined, at: number): name is string =>
      name !== undefined && (names.indexOf(name) < at || name in this.extra);
    this.contested = [...new Set([...names.filter(isContested), ...this.nested])];
    this.#isContested = this.contested.length > 0;
  }

  /** Returns true if the endpoint exists in this language. One outside `i18nPatterns` exists in every language. */
  speaks(language: string | undefined): boolean {
    return this.#languageFormsIn(language) !== undefined;
  }

  /**
   * Returns the link as an encoded path, prefixed by the host name if the endpoint has one. Returns `undefined` if the
   * values do not fit.
   *
   * A slot whose depth is less than `sharedDepth` borrows the current request's value if the caller gave none (see
   * `Visit.sharedDepth`). So 0 turns borrowing off.
   */
  build(call: Call, language: string | undefined, sharedDepth: number): string | undefined {
    const inLanguage = this.#languageFormsIn(language);
    const values = inLanguage && this.#valuesOf(call);
    if (!values) return undefined;
    if (sharedDepth > 0) this.#borrow(values, call, sharedDepth);
    return call.args ? this.#writeArgs(inLanguage, values, call, sharedDepth) : this.#write(inLanguage, values, call);
  }

  formsIn(language: string | undefined): readonly Form[] {
    return this.#languageFormsIn(language)?.forms ?? [];
  }

  #borrow(values: unknown[], { visit }: Call, sharedDepth: number): void {
    this.slots.forEach((slot, place) => {
      const texts = slot.depth < sharedDepth ? visit?.lend(slot, this.endpoint) : undefined;
      if (texts !== undefined) values[place] ??= new Borrowed(texts);
    });
  }

  #writeArgs(inLanguage: LanguageForms, values: unknown[], call: Call, sharedDepth: number): string | undefined {
    const { slots } = this;
    const args = call.args as readonly unknown[];
    if (args.length === slots.length && sharedDepth === 0 && call.kwargs === NO_VALUES) {
      for (let at = 0; at < args.length; at++) if (!isAbsent(args[at])) values[at] = args[at];
      return this.#write(inLanguage, values, call);
    }
    const open = [...slots.keys()].filter((place) => values[place] === undefined && slots[place].depth >= sharedDepth);
    for (const places of args.length === open.length ? [open] : placesFor(args, open, inLanguage.forms)) {
      const filled = values.slice();
      places.forEach((place, at) => isAbsent(args[at]) || (filled[place] = args[at]));
      const link = this.#write(inLanguage, filled, call);
      if (link !== undefined) return link;
    }
    return undefined;
  }

  #write(inLanguage: LanguageForms, values: readonly unknown[], call: Call): string | undefined {
    const link = call.mayUseShortcut ? inLanguage.shortcut(values) : undefined;
    if (link !== undefined) return link;
    for (let place = 0; place < values.length; place++) {
      if (values[place] === undefined && this.slots[place].isRequired) return undefined;
    }
    return writeChecked(this, inLanguage.forms, values, call);
  }

  /**
   * Turns the named values into an array with one element for each slot. Returns `undefined` if there is a key that the
   * endpoint does not accept.
   */
  #valuesOf(call: Call): unknown[] | undefined {
    const { kwargs } = call;
    const names = this.#names;
    // oxlint-disable-next-line no-new-array -- Filling it costs a tenth of a call.
    const values = new Array<unknown>(names.length);
    let next = 0;
    for (const key in kwargs) {
      const value = kwargs[key];
      if (
        (value === true && key === KEYWORDS_MARK) ||
        isAbsent(value) ||
        !Object.prototype.hasOwnProperty.call(kwargs, key)
      ) {
        continue;
      }
      // Callers usually give the keys in the same order as `names`, so trying `names[next]` first saves an `indexOf`.
      const place = next < names.length && names[next] === key ? next : names.indexOf(key);
      if (place >= 0) {
        values[place] = value;
        next = place + 1;
      } else if (!this.nested.includes(key) && !isEqual(this.extra[key], value) && !call.mayBeAbsent(value)) {
        return undefined;
      }
    }
    // An include and a route inside it may each have a variable with the same name. Both then get the value.
    return this.#isContested
      ? names.map((name) => values.find((value, place) => value !== undefined && names[place] === name))
      : values;
  }

  #languageFormsIn(language: string | undefined): LanguageForms | undefined {
    const spoken = this.#defaultLanguage && (language ?? this.#defaultLanguage);
    if (this.#last && this.#last.language === spoken) return this.#last;
    const { rows } = this.endpoint;
    if (!(this.#byLanguage ??= new Map(rows.map((row) => [row.language, undefined]))).has(spoken)) return undefined;
    return (this.#last = remember(this.#byLanguage, spoken, () => {
      const own = rows.filter((row) => row.language === spoken);
      return new LanguageForms(this, spoken, formsOf(own, this.slots, this.resolver.bounds.maxPathLength));
    }));
  }
}

/** Returns true if the endpoint reads `key` from the URL, as a slot or as a group nested in one. */
export function capturesKey({ slots, nested }: Builder, key: string): boolean {
  return slots.some(({ name }) => name === key) || nested.includes(key);
}

/** Returns true if `reverse` may be given `key` for the endpoint, which captures it or has it as an extra kwarg. */
export function takesKey(builder: Builder, key: string): boolean {
  return key in builder.extra || capturesKey(builder, key);
}

/**
 * Lists the combinations of slots that a link written from this form can contain. Most forms have only one combination.
 * The regex `(\w+)/(\d+)?` has two: both groups, or only the first. Returns `undefined` if there are too many to list.
 */
export function slotSetsOf(form: Form): (readonly number[])[] | undefined {
  const { places, slots } = form;
  if (places.every((place) => slots[place].isRequired || slots[place].isOptional)) return [places];
  const ways = waysOf(blanksOf(form.template), () => true, [], MAX_EXPANSIONS);
  if (ways.length === MAX_EXPANSIONS) return undefined;
  return ways.map((way) => places.filter((place) => slots[place].isInHost || way.includes(place)));
}

/**
 * Lists the ways to assign positional values when there is not exactly one for each slot. For example, if an endpoint
 * has two optional slots and `reverse` gets one value, either slot might take it. `open` lists the slots that still
 * have no value.
 */
function placesFor(args: readonly unknown[], open: readonly number[], forms: readonly Form[]): (readonly number[])[] {
  const count = args.findLastIndex((value) => !isAbsent(value)) + 1;
  if (count > open.length || args.slice(0, count).some(isAbsent)) return [];
  const sets = forms
    .flatMap((form) => slotSetsOf(form) ?? [open.slice(0, count)])
    .map((places) => places.filter((place) => open.includes(place)))
    .filter(({ length }) => length === count);
  return Array.from(groupBy(sets, String).values(), ([first]) => first);
}
