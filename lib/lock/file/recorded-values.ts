// Serialises a row's `meta`, defaults and extra kwargs, so that its line can record them.
import { isPlainObject, isRecord, isScalar } from '../../input/predicates.js';
import type { Row } from '../../table/row.js';
import { LOCAL_KWARGS, redirectOf } from '../../views/marks.js';

export interface RecordedValue {
  readonly name: string;
  /**
   * The value as text. It is `undefined` if the value is not serialisable as JSON, such as a function. The lock file
   * then records only the name.
   */
  readonly text: string | undefined;
}

/** A value with more characters than this is recorded as a digest, so that its line stays readable. */
const LONGEST_TEXT = 2000;
/**
 * An object or array that contains more values than this, counting nested ones, is treated as not serialisable as JSON.
 * This limit and the depth limit below also stop the traversal of a circular object.
 */
const MOST_VALUES = 100_000;
const MOST_DEPTH = 64;

/** Serialises a value as JSON with sorted keys. Returns `undefined` if any part of it is not serialisable. */
function jsonOf(root: unknown): string | undefined {
  let valuesLeft = MOST_VALUES;
  const isJson = (value: unknown, depth: number): boolean => {
    if (valuesLeft-- <= 0 || depth > MOST_DEPTH) return false;
    if (Array.isArray(value) || isPlainObject(value)) {
      return Object.values(value).every((each) => each === undefined || isJson(each, depth + 1));
    }
    return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  };
  const sorted = (_key: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(entriesOf(value)) : value;
  return isJson(root, 0) ? JSON.stringify(root, sorted) : undefined;
}

function entriesOf(object: object): [string, unknown][] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .toSorted(([a], [b]) => (a < b ? -1 : 1));
}

/**
 * Returns a short hash of a text: 32-bit FNV-1a over its UTF-16 units. Existing lock files contain these digests, so
 * the algorithm must never change.
 */
export function digestOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/**
 * Serialises a value that is passed to a view, so that the lock file can record it and a later change can be detected.
 * A string is written without quotes, so that changing `'7'` to `7` does not count as a change.
 */
export function valueTextOf(value: unknown): string | undefined {
  const json = jsonOf(value);
  return (json !== undefined && isScalar(value) ? String(value) : json)?.normalize();
}

function shortened(text: string | undefined): string | undefined {
  return text !== undefined && text.length > LONGEST_TEXT ? `#${digestOf(text)}` : text;
}

/**
 * Flattens a row's `meta` into a list of names and values. For example, `{ access: { isPublic: true } }` gives the name
 * `access.isPublic` with the value `true`. The lock command reports a changed boolean as an error, because it may
 * control access to the page. Flattening lets the command see nested booleans too.
 */
export function metaOf(meta: object | undefined, lead = '', depth = 0): RecordedValue[] {
  return entriesOf(meta ?? {}).flatMap(([key, value]) => {
    const name = (lead + key).normalize();
    const json = jsonOf(value)?.normalize();
    if (isPlainObject(value) && isFlattened(json, depth)) return metaOf(value, `${name}.`, depth + 1);
    // A one-word string loses its quotes, so `"staff"` is recorded as `staff`. The strings `"true"`, `"false"` and
    // `"null"` keep theirs, so that they differ from the booleans and `null`.
    return { name, text: shortened(json?.replace(/^"(?!(?:true|false|null)")([a-z][\w-]*)"$/i, '$1')) };
  });
}

/**
 * Returns true if an object inside `meta` is recorded property by property, and false if it is recorded as one value.
 */
function isFlattened(json: string | undefined, depth: number): boolean {
  // An object that has no JSON form may be circular, so it is flattened only at the top level, to end the recursion.
  if (json === undefined) return depth === 0;
  return json.length <= LONGEST_TEXT && json !== '{}';
}

export function defaultsOf({ parts }: Row): RecordedValue[] {
  return parts.flatMap(({ defaulted }) =>
    defaulted.map(({ name = '', fallback }) => ({ name: name.normalize(), text: shortened(valueTextOf(fallback)) })),
  );
}

/**
 * Returns the name and a digest of each of a row's extra kwargs, and of its redirect's own `kwargs`. The values
 * themselves are not recorded, because they may be secrets and the lock file is committed to version control.
 */
export function kwargsOf({ parts, view }: Row): RecordedValue[] {
  const ofRedirect = redirectOf(view)?.kwargs;
  const digests = new Map<string, string | undefined>();
  for (const kwargs of [...parts.map(({ extra }) => extra), ofRedirect]) {
    if (!isRecord(kwargs)) continue;
    for (const [name, value] of entriesOf(kwargs)) {
      const text = LOCAL_KWARGS in kwargs ? undefined : valueTextOf(value);
      digests.set(name.normalize(), text === undefined ? undefined : digestOf(text));
    }
  }
  return Array.from(digests, ([name, text]) => ({ name, text }));
}
