// How a row's `meta`, defaults and extra kwargs are recorded.
import { isPlainObject, isRecord, isScalar } from '../../input/predicates.js';
import type { Row } from '../../table/row.js';
import { LOCAL_KWARGS, redirectOf } from '../../views/marks.js';

export interface Setting {
  readonly name: string;
  /** `undefined` for a value that is not JSON, which is recorded only as present. */
  readonly text: string | undefined;
}

/** A longer value is recorded by its digest, so that a line stays readable. */
const LONGEST_TEXT = 2000;
/** This also stops the walk through a value that contains itself. */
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

/** The 32 bits of FNV-1a over a text's UTF-16 units. Version 2 of the file depends on this exact function. */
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

/** A nested object gives a setting for each of its members, such as `access.isPublic`, so that every boolean is seen. */
export function metaOf(meta: object | undefined, lead = '', depth = 0): Setting[] {
  return entriesOf(meta ?? {}).flatMap(([key, value]) => {
    const name = (lead + key).normalize();
    const json = jsonOf(value)?.normalize();
    // An object that is not JSON may contain itself, so it is opened only at the top.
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
