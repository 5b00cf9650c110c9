// Which of the caller's values goes in which slot of a form.
import { show, showAll } from '../errors/messages.js';
import type { Kwargs } from '../resolve/layout.js';
import type { Fixed, Form, Slot } from './forms.js';
import { isAbsent, isDefault, isEqual } from './values.js';

function agrees({ value, capture }: Fixed, given: unknown): boolean {
  return capture ? isDefault(capture, given) : isEqual(value, given);
}

function hasSlot({ slots }: Form, name: string): boolean {
  return slots.some(({ capture }) => capture.name === name);
}

function accepts(form: Form, key: string, value: unknown): boolean {
  if (isAbsent(value) || hasSlot(form, key)) return true;
  const fixed = form.fixed.get(key);
  return fixed !== undefined && agrees(fixed, value);
}

/** The value for each slot, if the form takes exactly these kwargs. `keys` are their own keys. */
export function bindKwargs(form: Form, kwargs: Kwargs, keys: readonly string[]): unknown[] | undefined {
  const { slots } = form;
  const values: unknown[] = [];
  let allInOrder = keys.length === slots.length;
  for (let at = 0; at < slots.length; at++) {
    const { name } = slots[at].capture;
    if (at >= keys.length || keys[at] !== name) {
      if (name === undefined || !keys.includes(name)) return undefined;
      allInOrder = false;
    }
    const value = kwargs[name as string];
    if (isAbsent(value)) return undefined;
    values.push(value);
  }
  return allInOrder || keys.every((key) => accepts(form, key, kwargs[key])) ? values : undefined;
}

/** The forms that positional values fit, each with the value for each slot. `all` are the entry's slots. */
export function* bindArgs<Each extends Form>(
  forms: readonly Each[],
  all: readonly Slot[],
  args: readonly unknown[],
): Generator<[Each, unknown[]]> {
  // With one value for every slot, as in `match.args`, an absent value leaves its own slot out.
  const isComplete = args.length === all.length;
  const count = args.findLastIndex((value) => !isAbsent(value)) + 1;
  if (!isComplete && args.slice(0, count).some(isAbsent)) return;
  const readings = isComplete ? [all] : forms.filter(({ slots }) => slots.length === count).map(({ slots }) => slots);
  const tried = new Set<string>();
  for (const slots of readings) {
    const given = slots.map((slot, at) => ({ slot, value: args[at] })).filter(({ value }) => !isAbsent(value));
    const reading = given.map(({ slot }) => slot.key).join();
    if (tried.has(reading)) continue;
    tried.add(reading);
    for (const form of forms) {
      const values = form.slots.map(({ key }) => given.find(({ slot }) => slot.key === key)?.value);
      const takes = ({ slot, value }: (typeof given)[number]): boolean =>
        form.slots.some(({ key }) => key === slot.key) || isDefault(slot.capture, value);
      if (!values.includes(undefined) && given.every(takes)) yield [form, values];
    }
  }
}

/** Why no form takes these kwargs, going by the one that comes closest. */
export function explainKwargs(forms: readonly Form[], kwargs: Kwargs, keys: readonly string[]): string {
  const faults = forms.map((form) => {
    const names = form.slots.map(({ capture }) => capture.name);
    const missing = names.filter((name) => name !== undefined && (!keys.includes(name) || isAbsent(kwargs[name])));
    const refused = keys.filter((key) => !accepts(form, key, kwargs[key]));
    const unknown = refused.filter((key) => !form.fixed.has(key));
    const sentences = [
      names.includes(undefined) ? 'it has unnamed groups, so pass its values as an array' : '',
      missing.length > 0 ? `missing ${showAll(new Set(missing))}` : '',
      unknown.length > 0 ? `unknown ${unknown.length > 1 ? 'keys' : 'key'} ${showAll(unknown)}` : '',
      ...refused
        .filter((key) => form.fixed.has(key))
        .map((key) => `${key} must be ${show(form.fixed.get(key)?.value)}, not ${show(kwargs[key])}`),
    ];
    // A form that knows the given keys is the likelier one to be meant.
    return { distance: missing.length + 100 * refused.length, text: sentences.filter(Boolean).join('; ') };
  });
  return faults.reduce((best, fault) => (fault.distance < best.distance ? fault : best)).text;
}

export function explainArgs(forms: readonly Form[], args: readonly unknown[]): string {
  const counts = [...new Set(forms.map(({ slots }) => slots.length))].toSorted((a, b) => a - b);
  const absent = args.findIndex(isAbsent);
  if (absent >= 0) return `positional value ${absent + 1} is absent`;
  return `it takes ${counts.join(' or ')} positional ${counts.at(-1) === 1 ? 'value' : 'values'}, not ${args.length}`;
}
