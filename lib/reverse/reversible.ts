// One endpoint, ready to be reversed.
import type { Kwargs } from '../resolve/layout.js';
import { Resolver } from '../resolve/resolver.js';
import { Row, type Endpoint } from '../table/row.js';
import { bindArgs, bindKwargs } from './bind.js';
import { RowTemplate, type Form, type Slot } from './forms.js';
import { Shortcut } from './shortcut.js';
import { isAbsent, Refusal } from './values.js';
import { write } from './write.js';

interface ReadyForm extends Form {
  /** Made on first use; `null` until then. */
  shortcut: Shortcut | undefined | null;
}

export class Reversible {
  readonly #templates = new Map<Row, RowTemplate>();
  readonly #formsByLanguage = new Map<string | undefined, ReadyForm[]>();
  readonly #defaultForms: ReadyForm[];
  /** Some row has too many forms to list, so they are made for each call. */
  #isCut = false;

  constructor(
    readonly endpoint: Endpoint,
    readonly resolver: Resolver,
  ) {
    for (const row of endpoint.rows) this.#templates.set(row, new RowTemplate(row, resolver.bounds.maxPathLength));
    for (const language of new Set(endpoint.rows.map((row) => row.language))) {
      this.#formsByLanguage.set(language, this.#makeForms(language));
    }
    this.#defaultForms = this.#formsByLanguage.get(endpoint.defaultLanguage) as ReadyForm[];
  }

  slotsOf(row: Row): readonly Slot[] {
    return (this.#templates.get(row) as RowTemplate).slots;
  }

  /** Fewest optional parts first, then in the table's order. An endpoint without languages serves them all. */
  formsIn(language: string | undefined): readonly ReadyForm[] {
    if (language === undefined || this.endpoint.defaultLanguage === undefined) return this.#defaultForms;
    return this.#formsByLanguage.get(language) ?? [];
  }

  /** The URL, or why the first form that takes these keys refused, or `undefined` if none takes them. */
  withKwargs(kwargs: Kwargs, keys: readonly string[], language: string | undefined): string | Refusal | undefined {
    const forms = this.#isCut
      ? this.#narrowed(
          language,
          ({ capture: { name } }) => name !== undefined && keys.includes(name) && !isAbsent(kwargs[name]),
        )
      : this.formsIn(language);
    let refusal: Refusal | undefined;
    for (let at = 0; at < forms.length; at++) {
      const values = bindKwargs(forms[at], kwargs, keys);
      const result = values && this.#write(forms[at], values);
      if (typeof result === 'string') return result;
      refusal ??= result;
    }
    return refusal;
  }

  /** The same for positional values. */
  withArgs(args: readonly unknown[], language: string | undefined): string | Refusal | undefined {
    let forms = this.formsIn(language);
    if (forms.length === 1 && forms[0].slots.length === args.length && !args.some(isAbsent)) {
      return this.#write(forms[0], args);
    }
    // An entry's first row has every optional part.
    const all = this.slotsOf(this.endpoint.rows[0]);
    if (this.#isCut) {
      forms = this.#narrowed(language, ({ key }) => !isAbsent(args[all.findIndex((slot) => slot.key === key)]));
    }
    let refusal: Refusal | undefined;
    for (const [form, values] of bindArgs(forms, all, args)) {
      const result = this.#write(form, values);
      if (typeof result === 'string') return result;
      refusal ??= result;
    }
    return refusal;
  }

  /** The shortcut of the form that is tried first in the default language. */
  get firstShortcut(): Shortcut | undefined {
    return this.#defaultForms.length > 0 ? this.#shortcutOf(this.#defaultForms[0]) : undefined;
  }

  #shortcutOf(form: ReadyForm): Shortcut | undefined {
    if (form.shortcut === null) form.shortcut = Shortcut.for(form, this.resolver);
    return form.shortcut;
  }

  #write(form: ReadyForm, values: readonly unknown[]): string | Refusal {
    return this.#shortcutOf(form)?.fromValues(values) ?? write(form, values, this);
  }

  #narrowed(language: string | undefined, wanted: (slot: Slot) => boolean): ReadyForm[] {
    const [first] = this.formsIn(language);
    return first ? this.#makeForms(first.row.language, wanted) : [];
  }

  #makeForms(language: string | undefined, wanted?: (slot: Slot) => boolean): ReadyForm[] {
    const optionalsIn = ({ parts }: Row): number => parts.reduce((sum, part) => sum + part.optionalCount, 0);
    return this.endpoint.rows
      .filter((row) => row.language === language)
      .toSorted((a, b) => optionalsIn(a) - optionalsIn(b))
      .flatMap((row) => {
        const { forms, isCut } = (this.#templates.get(row) as RowTemplate).forms(wanted);
        this.#isCut ||= isCut;
        return forms.map(({ pieces, slots, fixed }) => ({ row, pieces, slots, fixed, shortcut: null }));
      });
  }
}
