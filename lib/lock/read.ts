// The text of a lock file, checked. `README.md` gives the format.
import { MAX_ROWS } from '../define/limits.js';
import { show } from '../errors/messages.js';
import { remember } from '../maps.js';
import { METHOD_NAME } from '../views/by-method.js';
import { FLAGS, type Known, type Line, type Test } from './line.js';
import type { Lock, Prefix, Section } from './lock.js';
import { TITLE, VERSION } from './print.js';

/** A file of the most rows, at about 250 characters each. */
export const LARGEST_LOCK = 2 ** 28;
const LONGEST_LINE = 2 ** 20;

const PREFIXES: readonly string[] = ['always', 'except-default', 'never'];
const TOKEN = /([\w.-]+=)?("(?:[^"\\]|\\.)*"|[^\s"]+)(?:\s+|$)/y;

export function refuseLine(number: number | undefined, cause: string): never {
  throw new SyntaxError(`line ${number} of the lock ${cause}`);
}

/** The lines that count, without what editors add around them. */
function* linesIn(text: string): Generator<{ text: string; number: number }> {
  let number = 0;
  // Old Windows tools end a file with Ctrl-Z. `trim` also removes a byte-order mark.
  for (const [raw] of text.split('\x1a', 1)[0].matchAll(/[^\r\n]*(?:\r*\n|\r|$)/g)) {
    const line = raw.trim();
    number++;
    if (line !== '' && line[0] !== '#') yield { text: line, number };
  }
}

/** Throws a `SyntaxError` that names the line and the cause. */
export function readLock(text: string): Lock {
  if (text.length > LARGEST_LOCK) {
    throw new SyntaxError(`the lock has more than ${LARGEST_LOCK} characters, so it is no lock`);
  }
  const conflict = /^(?:<{7}|>{7})(?: |$)|^={7}$/m.exec(text);
  if (conflict) {
    refuseLine(
      text.slice(0, conflict.index).split(/\r\n?|\n/).length,
      'is a conflict marker. Keep the lines of both sides, drop the markers, and run urls-sugar lock',
    );
  }
  const lock = { base: '/', maxPathLength: 8192, sections: [{ lines: [] }] as Section[] };
  let state: 'start' | 'open' | 'ended' = 'start';
  let [last, rowCount] = [1, 0];
  for (const { text: line, number } of linesIn(text)) {
    const refuse = (cause: string): never => refuseLine(number, cause);
    last = number;
    if (line.length > LONGEST_LINE) refuse(`has more than ${LONGEST_LINE} characters`);
    if (/[\0\ufffd]/.test(line)) refuse('is not text in UTF-8. Decode the file as it was saved, or save it as UTF-8');
    if (state === 'ended') refuse('follows its end');
    if (state === 'start') {
      readTitle(line, refuse);
      state = 'open';
      continue;
    }
    const [first, ...others] = tokensIn(line, refuse);
    const words = others.map(({ key, value }) => (key ? `${key}=${value}` : (value ?? '-')));
    const { i18n, lines } = lock.sections[lock.sections.length - 1];
    if (!first.key && first.value?.startsWith('/')) {
      const read = readLine(first.value, others, i18n?.languages, refuse);
      lines.push({ ...read, number });
      rowCount += read.only?.length ?? i18n?.languages.length ?? 1;
      if (rowCount > MAX_ROWS) refuse('gives it more rows than any table has');
    } else if (first.value === 'basePath' && words.length === 1 && /^\/(?:.*\/)?$/su.test(words[0])) {
      lock.base = words[0];
    } else if (first.value === 'maxPathLength' && /^[1-9]\d{0,15}$/.test(words.join(' '))) {
      lock.maxPathLength = Number(words[0]);
    } else if (first.value === 'languages' && !i18n && PREFIXES.includes(words[0]) && words.length > 1) {
      lock.sections.push({ i18n: { prefix: words[0] as Prefix, languages: words.slice(1) }, lines: [] });
    } else if (first.value === 'end' && words.join(' ') === (i18n ? 'languages' : '')) {
      if (i18n) lock.sections.push({ lines: [] });
      else state = 'ended';
    } else {
      refuse(`is no route or setting that can stand there: ${show(line)}`);
    }
  }
  if (state !== 'ended') {
    refuseLine(
      last,
      state === 'start' ? 'is missing: the file is empty' : 'is its last, but not "end": the file has been cut short',
    );
  }
  return lock;
}

function readTitle(line: string, refuse: (cause: string) => never): void {
  const version = line.replace(/\s+/g, ' ').startsWith(`${TITLE} `) ? Number(line.split(/\s+/)[2]) : NaN;
  if (version > VERSION) {
    refuse(`says version ${version}, which is later than this urls-sugar reads (${VERSION}). Upgrade it`);
  }
  if (version !== VERSION) refuse(`must be "${TITLE} ${VERSION}", not ${show(line)}`);
}

interface Token {
  readonly key: string | undefined;
  readonly value: Known;
}

function tokensIn(line: string, refuse: (cause: string) => never): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < line.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const faulty = (): never => refuse(`has a stray or broken quote: ${show(line.slice(at))}`);
    const [, key, text] = TOKEN.exec(line) ?? faulty();
    try {
      tokens.push({
        key: key?.slice(0, -1),
        value: text[0] === '"' ? (JSON.parse(text) as string) : text === '-' ? null : text,
      });
    } catch {
      faulty();
    }
  }
  return tokens;
}

function readLine(
  pattern: string,
  tokens: readonly Token[],
  languages: readonly string[] | undefined,
  refuse: (cause: string) => never,
): Section['lines'][number] {
  const fields = new Map<string, Known[]>();
  for (const { key, value } of tokens) remember(fields, key ?? '', () => []).push(value);
  const all = (key: string): Known[] => {
    const values = fields.get(key) ?? [];
    fields.delete(key);
    return values;
  };
  const one = (key: string): string | undefined => {
    const values = all(key);
    return values.length > 1 ? refuse(`has ${key} twice`) : (values[0] ?? undefined);
  };
  const among = <Word>(key: string, known: readonly Word[]): Word[] =>
    all(key).map(
      (value) =>
        known.find((word) => word === value) ?? refuse(`has an unknown ${key ? 'language' : 'word'}, ${show(value)}`),
    );
  const numbers = (key: string): number[] =>
    all(key).map((value) =>
      /^[1-9]\d{0,5}$/.test(value ?? '')
        ? Number(value)
        : refuse(`has ${key}=${show(value)}, which is no group's number`),
    );
  const testAt = (lead: string): Test => ({
    regex: one(`${lead}regex`) ?? refuse(`has no ${lead}regex`),
    ints: numbers(`${lead}int`),
    parsed: numbers(`${lead}parse`),
  });

  const methods = [...fields.keys()]
    .filter((key) => METHOD_NAME.test(key))
    .map((method) => ({ method, view: one(method) ?? null, use: all(`${method}.use`) }));
  const getAt = methods.findIndex(({ method }) => method === 'GET');
  if (getAt >= 0 && !methods.some(({ method }) => method === 'HEAD')) {
    methods.push({ ...methods[getAt], method: 'HEAD' });
  }
  const host = one('host');
  const [only, except] = ['only', 'except'].map((key) => among(key, languages ?? []));
  const line: Line = {
    pattern,
    entry: one('of') ?? pattern,
    name: one('name'),
    path: testAt(''),
    host: host === undefined ? undefined : { ...testAt('host.'), pattern: host },
    view: one('view') ?? null,
    methods,
    use: all('use'),
    redirect: one('redirect'),
    flags: among('', FLAGS),
  };
  for (const key of fields.keys()) refuse(`has an unknown field, ${show(key)}`);
  return {
    line,
    only: only.length > 0 ? only : except.length > 0 ? languages?.filter((each) => !except.includes(each)) : undefined,
  };
}
