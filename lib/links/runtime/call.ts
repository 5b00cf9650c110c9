// Validates the arguments of a call of `reverse`, and reports what is wrong with them.
import type { ReverseOptions } from '../../types/router.js';
import type { Call, Page, Table } from './types.js';
import { isAbsent, isScalar } from './values.js';

const OPTIONS = ['query', 'fragment', 'origin', 'language', 'currentApp'];

export class NoReverseMatch extends Error {
  override name = 'NoReverseMatch';
}

/** Throws `NoReverseMatch`, so that `reverse` fails at once and tries no further endpoints. */
export function refuse({ name }: Pick<Call, 'name'>, cause: string): never {
  throw new NoReverseMatch(`no URL for "${name}": ${cause}`);
}

/**
 * Records why an endpoint could not produce the link, without throwing, so that `reverse` can try the next one. Only
 * the first reason is kept for the error message.
 */
export function skip(call: Call, cause: string): undefined {
  call.cause ??= cause;
  return undefined;
}

export function badValue(key: string | number): string {
  return `bad value for "${key}"`;
}

/**
 * Returns an object's entries, except those whose value is `null`, `undefined` or `[]`. It throws for an iterable such
 * as a `Map`, because `Object.entries` would silently miss its contents.
 */
export function membersOf(call: Pick<Call, 'name'>, label: string, object: unknown): [string, unknown][] {
  if (isScalar(object) || Symbol.iterator in Object(object)) refuse(call, badValue(label));
  return Object.entries(object ?? {}).filter(([, value]) => !isAbsent(value));
}

export function readCall(table: Table, page: Page, name: string, values: unknown, options: ReverseOptions): Call {
  if (typeof name !== 'string') refuse({ name: typeof name }, 'a name must be a string');
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined && !OPTIONS.includes(key)) refuse({ name }, `unknown option "${key}"`);
  }
  const args = Array.isArray(values) ? [...values] : undefined;
  const kwargs = new Map(args ? [] : membersOf({ name }, 'values', values));
  return { table, page, name, options, args, kwargs };
}
