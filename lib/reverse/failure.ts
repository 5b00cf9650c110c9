// Why no link could be written, in words.
import { NoReverseMatch } from '../errors/classes.js';
import { listSome, show, showAll } from '../errors/messages.js';
import type { Kwargs } from '../resolve/layout.js';
import { Reversible } from './entry.js';
import type { Fixed, Form, Slot } from './forms.js';
import { agrees, isAbsent, KEYWORDS_MARK, Refusal } from './values.js';
import type { Lender } from './writer.js';

interface FailedCall {
  readonly wanted: string;
  readonly values: object;
  readonly language: string | undefined;
  readonly lender: Lender | undefined;
}

/** `refusal` is that of the first form that took the keys, if one did. */
export function failure(
  call: FailedCall,
  entries: readonly Reversible[],
  refusal: Refusal | undefined,
): NoReverseMatch {
  const { wanted, values, language, lender } = call;
  const forms = entries.flatMap((entry) => entry.formsIn(language));
  const rows = forms.length > 0 ? forms.map(({ row }) => row) : entries.flatMap(({ endpoint }) => endpoint.rows);
  const languages = new Set(rows.map((row) => row.language));

  let cause = `it has no language ${show(language)}, only ${showAll(languages)}`;
  if (refusal) {
    cause = refusal.explain();
  } else if (forms.length > 0) {
    cause = Array.isArray(values) ? explainArgs(forms, values) : explainKwargs(forms, values as Kwargs, lender);
  } else if (language === undefined || languages.has(language) || languages.has(undefined)) {
    cause = 'no path can be written for its regex';
  }
  const patterns = new Set(rows.map(({ host = '', pattern }) => host + pattern));
  return new NoReverseMatch(`no URL for ${wanted}: ${cause}. Tried ${listSome([...patterns])}`);
}

/** Goes by the form that comes closest. */
function explainKwargs(forms: readonly Form[], kwargs: Kwargs, lender: Lender | undefined): string {
  const keys = Object.keys(kwargs).filter((key) => key !== KEYWORDS_MARK && !isAbsent(kwargs[key]));
  const faults = forms.map(({ row, slots, fixed, nested }) => {
    const isLent = (slot: Slot): unknown =>
      lender && slot.depth < lender.sharedDepth(row.endpoint) && lender.lend(slot, row.endpoint) !== undefined;
    const needed = slots.filter((slot) => !isLent(slot)).map(({ capture }) => capture.name);
    const missing = needed.filter((name) => name !== undefined && !keys.includes(name));
    const spare = keys.filter((key) => !slots.some(({ capture }) => capture.name === key));
    const unknown = spare.filter((key) => !fixed.has(key) && !nested.includes(key));
    const unequal = spare.filter((key) => fixed.has(key) && !agrees(fixed.get(key) as Fixed, kwargs[key]));
    const sentences = [
      needed.includes(undefined) ? 'it has unnamed groups, so pass its values as an array' : '',
      missing.length > 0 ? `missing ${showAll(new Set(missing))}` : '',
      unknown.length > 0 ? `unknown ${unknown.length > 1 ? 'keys' : 'key'} ${showAll(unknown)}` : '',
      ...unequal.map((key) => `${key} must be ${show(fixed.get(key)?.value)}, not ${show(kwargs[key])}`),
    ];
    // A form that knows the given keys is the likelier one to be meant.
    return {
      distance: missing.length + 100 * (unknown.length + unequal.length),
      text: sentences.filter(Boolean).join('; '),
    };
  });
  return faults.reduce((best, fault) => (fault.distance < best.distance ? fault : best)).text;
}

function explainArgs(forms: readonly Form[], args: readonly unknown[]): string {
  const counts = [...new Set(forms.map(({ slots }) => slots.length))].toSorted((a, b) => a - b);
  const absent = args.findIndex(isAbsent);
  if (absent >= 0) return `positional value ${absent + 1} is absent`;
  return `it takes ${counts.join(' or ')} positional ${counts.at(-1) === 1 ? 'value' : 'values'}, not ${args.length}`;
}
