// Shows values in error messages, and finds the word that a user probably meant.
import { isError } from './predicates.js';

const LONGEST_SHOWN = 80;

export function shorten(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

/** Describes any value in a few words, for an error message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'function') return value.name ? `the function ${value.name}` : 'a function';
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Date) return `the date ${value.toJSON()}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function showAll(values: Iterable<unknown>): string {
  return Array.from(values, show).join(', ');
}

export function listSome(items: readonly string[], most = 8): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

/** Formats a match's `args` and `kwargs` for a message, as in `{ pk: 3, tags: ["a", "b"] }`. The `args` come first. */
export function showValues({ args, kwargs }: { args: readonly unknown[]; kwargs: object }): string {
  const named = Object.entries(kwargs).map(
    ([key, value]) => `${key}: ${Array.isArray(value) ? `[${shorten(showAll(value))}]` : show(value)}`,
  );
  const all = [...args.map(show), ...named];
  return all.length > 0 ? `{ ${all.join(', ')} }` : 'no values';
}

export function messageOf(error: unknown): string {
  return isError(error) ? error.message : show(error);
}

export function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let line = 1; line <= a.length; line++) {
    const current = [line];
    for (let column = 1; column <= b.length; column++) {
      const substitution = above[column - 1] + (a[line - 1] === b[column - 1] ? 0 : 1);
      current[column] = Math.min(substitution, above[column] + 1, current[column - 1] + 1);
    }
    above = current;
  }
  return above[b.length];
}

/** Returns the known word that is closest to `word`, for a "did you mean" hint. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const wanted = shorten(word);
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    if (Math.abs(candidate.length - wanted.length) >= least) continue;
    // Typing errors are rare in the first letter, so of two equally close words the one with the same first letter
    // wins.
    const distance = editDistance(wanted, candidate) + (wanted[0] === candidate[0] ? 0 : 0.5);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}
