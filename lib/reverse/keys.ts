// Which forms take a call's keys or positions, and which value goes in which slot. No value is looked at here.
import { NONE } from '../define/part.js';
import { groupBy } from '../regex/maps.js';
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

/** `fits` tells whether a place holds a slot's value, and `fixedAt` what a place without a slot must hold. */
function bind(
  form: Form,
  { given, sharedDepth }: Call,
  fits: (source: number, slot: Slot) => boolean,
  fixedAt: (source: number) => Fixed | undefined,
): Binding[] {
  const sources = form.slots.map((slot) => given.find((source) => fits(source, slot)) ?? -1);
  if (form.slots.some(({ depth }, at) => sources[at] < 0 && depth >= sharedDepth)) return [];
  const spare = given.filter((source) => !sources.includes(source));
  if (!spare.every(fixedAt)) return [];
  return [
    {
      form,
      sources,
      unwritten: spare.length > 0 ? spare.map((source) => ({ ...(fixedAt(source) as Fixed), source })) : NONE,
    },
  ];
}

/** The places are those of `keys`. */
export function bindKwargs(forms: readonly Form[], keys: readonly string[], call: Call): Binding[] {
  return forms.flatMap((form) =>
    bind(
      form,
      call,
      (source, { capture }) => keys[source] === capture.name,
      (source) => form.fixed.get(keys[source]),
    ),
  );
}

/** `all` are the entry's slots, if the call has a place for each, as `match.args` does: an empty one then leaves its own out. */
export function bindArgs(forms: readonly Form[], all: readonly Slot[] | undefined, call: Call): Binding[] {
  const { given, sharedDepth } = call;
  if (!all && given.some((source, at) => source !== at)) return [];
  const own = ({ slots }: Form): Slot[] => slots.filter(({ depth }) => depth >= sharedDepth);
  const readings = all ? [all] : forms.map(own).filter((slots) => slots.length === given.length);
  return [...groupBy(readings, (slots) => slots.map(({ key }) => key).join()).values()].flatMap(([slots]) => {
    const defaultAt = (source: number): Fixed | undefined => {
      const { capture } = slots[source];
      return capture.fallback === undefined ? undefined : { value: capture.fallback, capture };
    };
    return forms.flatMap((form) => bind(form, call, (source, { key }) => slots[source].key === key, defaultAt));
  });
}
