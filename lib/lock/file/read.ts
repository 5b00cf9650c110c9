// Reads and checks the text of a lock file. `../README.md` gives the format.
import { MAX_ROWS } from '../../define/limits.js';
import { show } from '../../input/messages.js';
import { groupBy } from '../../maps.js';
import { readFields, VERSION } from './fields.js';
import type { Known, Line } from './line.js';
import type { Lock, Prefix, Section } from './lock.js';
import { TITLE } from './print.js';
import { LineWords, wordsIn, type Refuse } from './words.js';

/**
 * The most characters that a lock file may have. A table has at most a million rows, so this allows about 250
 * characters for each row.
 */
export const LARGEST_LOCK = 2 ** 28;
const LONGEST_LINE = 2 ** 20;

const PREFIXES: readonly string[] = ['always', 'except-default', 'never'];

/**
 * A section of the lock file while it is being parsed. The section of an `i18nPatterns()` starts with a heading that
 * lists its languages, such as `languages always en it`. `headings` is an array because a Git merge can leave one such
 * heading from each branch.
 */
interface Draft {
  readonly headings: NonNullable<Section['i18n']>[];
  readonly lines: { line: Line; number: number; only: Known[]; except: Known[] }[];
}

export function refuseLine(number: number | undefined, cause: string): never {
  throw new SyntaxError(`line ${number} of the lock ${cause}`);
}

/** Yields the file's lines with their numbers. Blank lines, comments and surrounding spaces are dropped. */
function* linesIn(text: string): Generator<{ text: string; number: number }> {
  let number = 0;
  // The text is cut at Ctrl-Z (`\x1a`), with which old Windows tools end a file. A byte-order mark needs no special
  // handling, because `trim` removes it.
  for (const [raw] of text.split('\x1a', 1)[0].matchAll(/[^\r\n]*(?:\r*\n|\r|$)/g)) {
    const line = raw.trim();
    number++;
    if (line !== '' && line[0] !== '#') yield { text: line, number };
  }
}

function refuseConflict(text: string): void {
  const marker = /^(?:<{7}|>{7})(?: |$)|^={7}$/m.exec(text);
  if (!marker) return;
  refuseLine(
    text.slice(0, marker.index).split(/\r\n?|\n/).length,
    'is a conflict marker. Keep the lines of both sides, drop the markers, and run urls-sugar lock',
  );
}

/** Parses the text of a lock file. If it is malformed, this throws a `SyntaxError` with the line number and cause. */
export function readLock(text: string): Lock {
  if (text.length > LARGEST_LOCK) {
    throw new SyntaxError(`the lock has more than ${LARGEST_LOCK} characters, so it is no lock`);
  }
  refuseConflict(text);
  const drafts: Draft[] = [{ headings: [], lines: [] }];
  let version: number | undefined;
  let base: string | undefined;
  let maxPathLength: number | undefined;
  let hasEnded = false;
  let lastNumber = 1;
  for (const { text: line, number } of linesIn(text)) {
    const refuse: Refuse = (cause) => refuseLine(number, cause);
    lastNumber = number;
    if (line.length > LONGEST_LINE) refuse(`has more than ${LONGEST_LINE} characters`);
    if (/[\0\ufffd]/.test(line)) refuse('is not text in UTF-8. Decode the file as it was saved, or save it as UTF-8');
    if (hasEnded) refuse('follows its end');
    if (version === undefined || line.startsWith(`${TITLE} `)) {
      version = Math.max(version ?? 0, readVersion(line, refuse));
      continue;
    }
    const [first, ...others] = wordsIn(line, refuse);
    const { headings, lines } = drafts[drafts.length - 1];
    if (!first.key && first.value?.startsWith('/')) {
      const words = new LineWords(first.value, others, refuse);
      lines.push({ number, only: words.takeAll('only'), except: words.takeAll('except'), line: readFields(words) });
      continue;
    }
    const values = others.map(({ key, value }) => (key ? `${key}=${value}` : (value ?? '-')));
    if (first.value === 'basePath' && values.length === 1 && /^\/(?:.*\/)?$/su.test(values[0])) {
      if (base !== undefined && base !== values[0]) refuse('is a second basePath. Keep the one that the site has had');
      [base] = values;
    } else if (first.value === 'maxPathLength' && /^[1-9]\d{0,15}$/.test(values.join(' '))) {
      maxPathLength = Math.max(maxPathLength ?? 0, Number(values[0]));
    } else if (first.value === 'languages' && PREFIXES.includes(values[0]) && values.length > 1) {
      const heading = { prefix: values[0] as Prefix, languages: values.slice(1) };
      if (headings.length > 0) headings.push(heading);
      else drafts.push({ headings: [heading], lines: [] });
    } else if (first.value === 'end' && values.join(' ') === (headings.length > 0 ? 'languages' : '')) {
      if (headings.length > 0) drafts.push({ headings: [], lines: [] });
      else hasEnded = true;
    } else {
      refuse(`is no route or setting that can stand there: ${show(line)}`);
    }
  }
  if (version === undefined) refuseLine(lastNumber, 'is missing: the file is empty');
  if (!hasEnded) refuseLine(lastNumber, 'is its last, but not "end": the file has been cut short');
  const sections = drafts.flatMap(sectionsOf);
  refuseTooManyRows(sections);
  return { version, base: base ?? '/', maxPathLength: maxPathLength ?? 8192, sections };
}

function readVersion(line: string, refuse: Refuse): number {
  const version = line.replace(/\s+/g, ' ').startsWith(`${TITLE} `) ? Number(line.split(/\s+/)[2]) : NaN;
  if (version > VERSION) {
    refuse(`says version ${version}, which is later than this urls-sugar reads (${VERSION}). Upgrade it`);
  }
  if (Number.isInteger(version) && version >= 1) return version;
  return refuse(`must be "${TITLE} 1" or a later version, not ${show(line)}`);
}

/**
 * Turns a parsed section of the lock file into `Section` objects, normally just one. A section's heading says whether
 * its URLs have a language prefix (`/en/about/`) or not (`/about/`). A Git merge can leave two headings that disagree
 * about this. Each heading then gets its own `Section` with the same lines, so that the URLs of both are judged.
 */
function sectionsOf({ headings, lines }: Draft): Section[] {
  const known = new Set<Known>(headings.flatMap(({ languages }) => languages));
  for (const { only, except, number } of lines) {
    const unknown = [...only, ...except].find((language) => !known.has(language));
    if (unknown !== undefined) refuseLine(number, `has an unknown language, ${show(unknown)}`);
  }
  if (headings.length === 0) return [{ lines: lines.map(({ line, number }) => ({ line, number })) }];

  // A Git merge can leave a section with two headings, such as `languages always en it` and `languages always en de`.
  // These have the same `prefix` option, `always`, so they are combined into one heading with three languages.
  const byPrefixes = groupBy(headings, ({ prefix, languages }) =>
    prefix === 'except-default' ? `/${languages[0]}` : prefix,
  );
  return Array.from(byPrefixes.values(), (alike) => {
    const languages = [...new Set(alike.flatMap((heading) => heading.languages))];
    const spokenBy = ({ only, except }: Draft['lines'][number]): string[] | undefined => {
      if (only.length > 0) return languages.filter((language) => only.includes(language));
      return except.length > 0 ? languages.filter((language) => !except.includes(language)) : undefined;
    };
    return {
      i18n: { prefix: alike[0].prefix, languages },
      lines: lines.map((each) => ({ line: each.line, number: each.number, only: spokenBy(each) })),
    };
  });
}

function refuseTooManyRows(sections: readonly Section[]): void {
  let rowCount = 0;
  for (const { i18n, lines } of sections) {
    for (const { only, number } of lines) {
      rowCount += only?.length ?? i18n?.languages.length ?? 1;
      if (rowCount > MAX_ROWS) refuseLine(number, 'gives it more rows than any table has');
    }
  }
}
