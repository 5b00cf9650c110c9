// A lock as the text of its file. `README.md` gives the format.
import type { Known, Line, Test } from './line.js';
import type { Lock, Section } from './lock.js';

export const VERSION = 1;
export const TITLE = 'urls-sugar lock';

export function printLock({ base, maxPathLength, sections }: Lock): string {
  return [
    `${TITLE} ${VERSION}`,
    '# The URLs that this site has answered, in the order tried. `urls-sugar lock` writes it; commit it.',
    `basePath ${word(base)}`,
    `maxPathLength ${maxPathLength}`,
    '',
    ...sections.flatMap(printSection),
    '',
    'end',
    '',
  ].join('\n');
}

function printSection({ i18n, lines }: Section): string[] {
  if (!i18n) return lines.map(({ line }) => printLine(line));
  const { languages, prefix } = i18n;
  const languagesOf = (only: readonly string[]): string[] =>
    2 * only.length > languages.length
      ? fields(
          'except',
          languages.filter((each) => !only.includes(each)),
        )
      : fields('only', only);
  return [
    ['languages', prefix, ...languages.map(word)].join(' '),
    ...lines.map(({ line, only }) => `  ${printLine(line, only && languagesOf(only))}`),
    'end languages',
  ];
}

function printLine(line: Line, languages: readonly string[] = []): string {
  const { pattern, entry, name, host, view, methods, use, redirect, flags, path } = line;
  const get = methods.find(({ method }) => method === 'GET');
  // A HEAD that falls back to GET goes without saying.
  const listed = methods.filter(
    (each) => each.method !== 'HEAD' || JSON.stringify({ ...each, method: 'GET' }) !== JSON.stringify(get),
  );
  return [
    word(pattern),
    ...languages,
    ...fields('host', [host?.pattern]),
    ...fields('name', [name]),
    ...fields('view', [view ?? undefined]),
    ...fields('redirect', [redirect]),
    ...fields('use', use),
    ...listed.flatMap((each) => [...fields(each.method, [each.view]), ...fields(`${each.method}.use`, each.use)]),
    ...flags,
    ...fields('of', [entry === pattern ? undefined : entry]),
    ...printTest('', path),
    ...(host ? printTest('host.', host) : []),
  ].join(' ');
}

function printTest(lead: string, { regex, ints, parsed }: Test): string[] {
  return [...fields(`${lead}int`, ints), ...fields(`${lead}parse`, parsed), ...fields(`${lead}regex`, [regex])];
}

function fields(key: string, values: readonly (Known | number | undefined)[]): string[] {
  return values.flatMap((value) => (value === undefined ? [] : `${key}=${value === null ? '-' : word(String(value))}`));
}

/** Quoted as in JSON, unless it is plain. No line break of any kind stays raw. */
function word(text: string): string {
  if (text !== '-' && /^[^\s"\p{C}]+$/u.test(text)) return text;
  return JSON.stringify(text).replace(/[^\S ]|\p{C}/gu, (char) =>
    char
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join(''),
  );
}
