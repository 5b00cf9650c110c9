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
  /** The places of the given values that a group inside another may give too. */
  readonly nested: readonly number[];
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
  nested: readonly number[],
): Binding[] {
  const sources: number[] = [];
  for (const slot of form.slots) {
    const source = given.find((place) => fits(place, slot)) ?? -1;
    if (source < 0 && slot.depth >= sharedDepth) return [];
    sources.push(source);
  }
  const spare = given.filter((source) => !sources.includes(source) && !nested.includes(source));
  if (!spare.every(fixedAt)) return [];
  const unwritten = spare.length > 0 ? spare.map((source) => ({ ...(fixedAt(source) as Fixed), source })) : NONE;
  return [{ form, sources, unwritten, nested }];
}

/** The places are those of `keys`. */
export function* bindKwargs(forms: readonly Form[], keys: readonly string[], call: Call): Generator<Binding> {
  for (const form of forms) {
    yield* bind(
      form,
      call,
      (source, { capture }) => keys[source] === capture.name,
      (source) => form.fixed.get(keys[source]),
      call.given.filter((source) => form.nested.includes(keys[source])),
    );
  }
}

/** `all` are the entry's slots, if the call has a place for each, as `match.args` does: an empty one then leaves its own out. */
export function* bindArgs(forms: readonly Form[], all: readonly Slot[] | undefined, call: Call): Generator<Binding> {
  const { given, sharedDepth } = call;
  if (!all && given.some((source, at) => source !== at)) return;
  const own = ({ slots }: Form): readonly Slot[] => all ?? slots.filter(({ depth }) => depth >= sharedDepth);
  const readingOf = (form: Form): unknown =>
    all ??
    own(form)
      .map(({ key }) => key)
      .join();
  for (const alike of groupBy(forms, readingOf).values()) {
    const slots = own(alike[0]);
    if (!all && slots.length !== given.length) continue;
    const defaultAt = (source: number): Fixed | undefined => {
      const { capture } = slots[source];
      return capture.fallback === undefined ? undefined : { value: capture.fallback, capture };
    };
    // Only a default lets a form with other slots take these values.
    for (const form of given.some(defaultAt) ? forms : alike) {
      yield* bind(form, call, (source, { key }) => slots[source].key === key, defaultAt, NONE);
    }
  }
}
