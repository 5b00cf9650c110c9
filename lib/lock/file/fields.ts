// Defines how each field on a line of the lock file, such as `name=about`, is printed, parsed and compared. If a
// property is added to the `Line` type, this file does not compile until `FIELDS` has that property too.
import { show } from '../../input/messages.js';
import { METHOD_NAME } from '../../views/by-method.js';
import { normalName, type Line, type MethodRecord, type Test } from './line.js';
import type { RecordedValue } from './recorded-values.js';
import { keyed, type LineWords } from './words.js';

/** The format version in which lock files are written. Files in any earlier version can still be read. */
export const VERSION = 2;

interface Field<Value> {
  /** The version of the lock file's format that introduced this field. */
  readonly since: number;
  /**
   * What the field describes, which decides how a change to it is judged:
   * - `paths`: which URLs the row matches, such as its regex.
   * - `answer`: how the row handles those URLs, such as its view and middleware.
   * - `label`: only how the row is shown and grouped, so a change affects no URL.
   */
  readonly role: 'label' | 'paths' | 'answer';
  print(value: Value, line: Line): string[];
  read(words: LineWords): Value;
}

type FieldName = Exclude<keyof Line, 'pattern'>;

function nameField(key: string): Field<string | undefined> {
  return {
    since: 1,
    role: 'answer',
    print: (name) => keyed(key, [name]),
    read: (words) => normalName(words.takeOne(key)),
  };
}

function flagField(word: string, since = 1): Field<boolean> {
  return { since, role: 'answer', print: (isSet) => (isSet ? [word] : []), read: (words) => words.takeBare(word) };
}

/**
 * Defines a lock file field that holds names with values. For example, if `key` is `meta`, then `{ isStaff: true }` is
 * written as `meta=isStaff:true`. If the value is not serialisable as JSON, only `meta=isStaff` is written.
 */
function recordedField(key: string): Field<readonly RecordedValue[]> {
  return {
    since: 2,
    role: 'answer',
    print: (values) =>
      keyed(
        key,
        values.map(
          ({ name, text }) => name.replace(/[%:]/g, encodeURIComponent) + (text === undefined ? '' : `:${text}`),
        ),
      ),
    read: (words) =>
      words.takeAll(key).map((word) => {
        const [name, ...text] = (word ?? '-').normalize().split(':');
        return {
          name: name.replace(/%25|%3A/g, decodeURIComponent),
          text: text.length > 0 ? text.join(':') : undefined,
        };
      }),
  };
}

function printTest(lead: string, { regex, ints, parsed }: Test): string[] {
  return [...keyed(`${lead}int`, ints), ...keyed(`${lead}parse`, parsed), ...keyed(`${lead}regex`, [regex])];
}

function readTest(lead: string, words: LineWords): Test {
  const numbers = (key: string): number[] =>
    words
      .takeAll(key)
      .map((value) =>
        /^[1-9]\d{0,5}$/.test(value ?? '')
          ? Number(value)
          : words.refuse(`has ${key}=${show(value)}, which is no group's number`),
      );
  return {
    regex: words.takeOne(`${lead}regex`) ?? words.refuse(`has no ${lead}regex`),
    ints: numbers(`${lead}int`),
    parsed: numbers(`${lead}parse`),
  };
}

/**
 * Prints the view and middleware of each HTTP method. HEAD is omitted if its view and middleware are the same as GET's.
 */
function printMethods(methods: readonly MethodRecord[]): string[] {
  const get = JSON.stringify(methods.find(({ method }) => method === 'GET'));
  return methods
    .filter((each) => each.method !== 'HEAD' || JSON.stringify({ ...each, method: 'GET' }) !== get)
    .flatMap(({ method, view, use }) => [...keyed(method, [view]), ...keyed(`${method}.use`, use)]);
}

function readMethods(words: LineWords): MethodRecord[] {
  const methods = words.keys
    .filter((key) => METHOD_NAME.test(key))
    .map((method) => ({
      method,
      view: normalName(words.takeOne(method) ?? null),
      use: words.takeAll(`${method}.use`).map(normalName),
    }));
  const get = methods.find(({ method }) => method === 'GET');
  return get && !methods.some(({ method }) => method === 'HEAD') ? [...methods, { ...get, method: 'HEAD' }] : methods;
}

/** The fields are printed in this order. */
const FIELDS: { readonly [Name in FieldName]: Field<Line[Name]> } = {
  host: { since: 1, role: 'label', print: (host) => keyed('host', [host]), read: (words) => words.takeOne('host') },
  name: nameField('name'),
  view: nameField('view'),
  redirect: nameField('redirect'),
  use: {
    since: 1,
    role: 'answer',
    print: (use) => keyed('use', use),
    read: (words) => words.takeAll('use').map(normalName),
  },
  methods: { since: 1, role: 'answer', print: printMethods, read: readMethods },
  meta: recordedField('meta'),
  defaults: recordedField('default'),
  kwargs: recordedField('kwarg'),
  isCanonical: flagField('canonical'),
  isAlias: flagField('alias'),
  passes: flagField('passes'),
  isBroken: flagField('broken'),
  failsSamples: flagField('fails', 2),
  entry: {
    since: 1,
    role: 'label',
    print: (entry, { pattern }) => keyed('of', [entry === pattern ? undefined : entry]),
    read: (words) => words.takeOne('of') ?? words.pattern,
  },
  pathTest: { since: 1, role: 'paths', print: (test) => printTest('', test), read: (words) => readTest('', words) },
  hostTest: {
    since: 1,
    role: 'paths',
    print: (test) => (test ? printTest('host.', test) : []),
    read: (words) => (words.keys.includes('host.regex') ? readTest('host.', words) : undefined),
  },
};

const FIELD_LIST = Object.entries(FIELDS) as [FieldName, Field<unknown>][];

export function versionHolds(version: number, name: FieldName): boolean {
  return FIELDS[name].since <= version;
}

/**
 * Prints a line's fields, omitting any that this version of the file format lacks. If `role` is given, only the fields
 * with that role are printed.
 */
export function printFields(line: Line, version: number, role?: Field<unknown>['role']): string[] {
  const words: string[] = [];
  for (const [name, field] of FIELD_LIST) {
    if (field.since <= version && (role ?? field.role) === field.role) words.push(...field.print(line[name], line));
  }
  return words;
}

export function readFields(words: LineWords): Line {
  const line: Record<string, unknown> = { pattern: words.pattern };
  for (const [name, field] of FIELD_LIST) line[name] = field.read(words);
  if ((line.host === undefined) !== (line.hostTest === undefined)) {
    words.refuse(`has no ${line.host === undefined ? 'host' : 'host.regex'}`);
  }
  words.refuseRest();
  return line as unknown as Line;
}

/**
 * Returns a key that two lines share if they handle requests alike, with the same name, view, middleware and so on.
 * Their paths are ignored, and so is any field that this `version` of the file lacks.
 */
export function answerKeyOf(line: Line, version: number): string {
  return printFields(line, version, 'answer').toSorted().join(' ');
}
