// Normalises and merges HTTP headers, which users may give as a plain object, a `Headers` or a list of pairs.
import { isScalar } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { groupBy } from '../maps.js';

export type HeaderFields = Readonly<Record<string, string | readonly string[]>>;

type Value = string | number | readonly string[] | null | undefined;
export type GivenHeaders = Readonly<Record<string, Value>> | Iterable<readonly [string, string]>;

/**
 * Normalises the user's headers into a plain object. A header set to `null` or `undefined` gets an empty array, which
 * means "no value". Throws a `TypeError` if a name or value is not valid in HTTP.
 */
export function readHeaders(given: unknown): HeaderFields {
  if (given === undefined || given === null) return {};
  if (typeof given !== 'object') {
    throw new TypeError(`headers must be an object such as { Allow: 'GET' }, not ${show(given)}`);
  }
  const pairs = Symbol.iterator in given ? [...(given as Iterable<[string, unknown]>)] : Object.entries(given);
  return Object.fromEntries(
    Array.from(
      groupBy(pairs, ([name]) => name),
      ([name, alike]) => {
        const values = alike.flatMap(([, value]) => value ?? []);
        const faulty = values.find((value) => !isScalar(value) || /[^\t -~\x80-\xff]/.test(String(value)));
        if (faulty !== undefined || !/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
          throw new TypeError(
            `the header ${show(name)} has a name or value that HTTP cannot carry: ${show(faulty ?? name)}`,
          );
        }
        return [name, values.length === 1 ? String(values[0]) : values.map(String)];
      },
    ),
  );
}

/** Returns true for `Set-Cookie` and `Vary`, whose new values are appended to any that the response already has. */
export function accumulates(name: string): boolean {
  return /^(?:set-cookie|vary)$/i.test(name);
}

/**
 * Merges sets of headers, comparing names case-insensitively. A later value replaces an earlier one, and an empty array
 * as the value removes the header.
 */
export function mergeHeaders(...all: readonly HeaderFields[]): HeaderFields {
  const byName = new Map(
    all.flatMap((fields) => Object.entries(fields)).map((field) => [field[0].toLowerCase(), field]),
  );
  return Object.fromEntries([...byName.values()].filter(([, value]) => typeof value === 'string' || value.length > 0));
}

export function headerIn(fields: HeaderFields, wanted: string): string | undefined {
  return Object.entries(fields)
    .find(([name]) => name.toLowerCase() === wanted)?.[1]
    .toString();
}

export function addToFetch(headers: Headers, fields: HeaderFields): Headers {
  for (const [name, values] of Object.entries(fields)) {
    if (accumulates(name) || !headers.has(name)) for (const value of [values].flat()) headers.append(name, value);
  }
  return headers;
}
