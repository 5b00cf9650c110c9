// Which forms take a call's keys or positions, and which value goes in which slot. No value is looked at here.
import type { Fixed, Form, Slot } from './forms.js';

/** A form, and how a call's values fill it. */
export interface Binding {
  readonly form: Form;
  /** For each slot, the place of its value among the call's; -1 if it is borrowed from the request. */
  readonly sources: readonly number[];
  /** The given values that the form has no slot for, and what each must then be. */
  readonly unwritten: readonly (Fixed & { readonly source: number })[];
}

/** Which of a call's places hold a value, and how many parts of a row may borrow from the request. */
export interface Call {
  readonly given: readonly number[];
  readonly sharedDepth: number;
}

/** The places are those of `keys`. */
export function bindKwargs(forms: readonly Form[], keys: readonly string[], { given, sharedDepth }: Call): Binding[] {
  return forms.flatMap((form) => {
    const sources = form.slots.map(({ capture }) => given.find((source) => keys[source] === capture.name) ?? -1);
    if (form.slots.some(({ depth }, at) => sources[at] < 0 && depth >= sharedDepth)) return [];
    const spare = given.filter((source) => !sources.includes(source));
    if (!spare.every((source) => form.fixed.has(keys[source]))) return [];
    return {
      form,
      sources,
      unwritten: spare.map((source) => ({ ...(form.fixed.get(keys[source]) as Fixed), source })),
    };
  });
}

/** `all` are the entry's slots, if the call has a place for each, as `match.args` does: an empty one then leaves its own out. */
export function bindArgs(
  forms: readonly Form[],
  all: readonly Slot[] | undefined,
  { given, sharedDepth }: Call,
): Binding[] {
  if (!all && given.some((source, at) => source !== at)) return [];
  const own = ({ slots }: Form): Slot[] => slots.filter(({ depth }) => depth >= sharedDepth);
  const readings = all ? [all] : forms.map(own).filter((slots) => slots.length === given.length);
  const distinct = new Map(readings.map((slots) => [slots.map(({ key }) => key).join(), slots]));
  return [...distinct.values()].flatMap((slots) =>
    forms.flatMap((form) => {
      const sources = form.slots.map(({ key }) => given.find((source) => slots[source].key === key) ?? -1);
      if (form.slots.some(({ depth }, at) => sources[at] < 0 && depth >= sharedDepth)) return [];
      const unwritten = given
        .filter((source) => !sources.includes(source))
        .map((source) => ({ source, capture: slots[source].capture, value: slots[source].capture.fallback }));
      return unwritten.some(({ value }) => value === undefined) ? [] : { form, sources, unwritten };
    }),
  );
}
