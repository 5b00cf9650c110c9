// Turns a row's `meta`, defaults and extra kwargs into the texts that the lock records.
import { isPlainObject, isRecord, isScalar } from '../../input/predicates.js';
import type { Row } from '../../table/row.js';
import { LOCAL_KWARGS, redirectOf } from '../../views/marks.js';

export interface Setting {
  readonly name: string;
  /**
   * The value as text. It is `undefined` for a value that is not JSON, of which the lock records only that it is there.
   */
  readonly text: string | undefined;
}

/** A value longer than this is recorded by its digest, so that its line stays readable. */
const LONGEST_TEXT = 2000;
/**
 * A value with more members than this counts as not JSON. That also ends the walk through an object that contains
 * itself.
 */
const MOST_VALUES = 100_000;
const MOST_DEPTH = 64;

/** Returns a value as JSON with sorted keys, or `undefined` if JSON cannot hold all of it. */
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
 * Returns a short hash of a text: 32-bit FNV-1a over its UTF-16 units. Lock files store it, so it must never change.
 */
export function digestOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Returns the text by which a view's value is compared. A scalar has no quotes, so that `'7'` and `7` are the same. */
export function valueTextOf(value: unknown): string | undefined {
  const json = jsonOf(value);
  return (json !== undefined && isScalar(value) ? String(value) : json)?.normalize();
}

function shortened(text: string | undefined): string | undefined {
  return text !== undefined && text.length > LONGEST_TEXT ? `#${digestOf(text)}` : text;
}

/**
 * Returns a setting for each member of `meta`. Nested objects are flattened to keys such as `access.isPublic`, so that
 * every boolean is seen.
 */
export function metaOf(meta: object | undefined, lead = '', depth = 0): Setting[] {
  return entriesOf(meta ?? {}).flatMap(([key, value]) => {
    const name = (lead + key).normalize();
    const json = jsonOf(value)?.normalize();
    // An object that is not JSON may contain itself, so only its first level is flattened.
    const opens = json === undefined ? depth === 0 : json.length <= LONGEST_TEXT && json !== '{}';
    if (opens && isPlainObject(value)) return metaOf(value, `${name}.`, depth + 1);
    // A word needs no quotes, unless it could be taken for a boolean or for `null`.
    return { name, text: shortened(json?.replace(/^"(?!(?:true|false|null)")([a-z][\w-]*)"$/i, '$1')) };
  });
}

export function defaultsOf({ parts }: Row): Setting[] {
  return parts.flatMap(({ defaulted }) =>
    defaulted.map(({ name = '', fallback }) => ({ name: name.normalize(), text: shortened(valueTextOf(fallback)) })),
  );
}

/** The lock is committed and an extra kwarg may be a secret, so only its digest is kept. */
export function kwargsOf({ parts, view }: Row): Setting[] {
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
