// Prints a lock as the text of its file. `../README.md` gives the format.
import { printFields } from './fields.js';
import type { Line } from './line.js';
import type { Lock, Section } from './lock.js';
import { keyed, quoted } from './words.js';

export const TITLE = 'urls-sugar lock';

export function printLock({ version, base, maxPathLength, sections }: Lock): string {
  return [
    `${TITLE} ${version}`,
    '# The URLs that this site has answered, in the order tried. `urls-sugar lock` writes it; commit it.',
    `basePath ${quoted(base)}`,
    `maxPathLength ${maxPathLength}`,
    '',
    ...sections.flatMap((section) => printSection(section, version)),
    '',
    'end',
    '',
  ].join('\n');
}

function printSection({ i18n, lines }: Section, version: number): string[] {
  const printLine = (line: Line, languages: readonly string[]): string =>
    [quoted(line.pattern), ...languages, ...printFields(line, version)].join(' ');
  if (!i18n) return lines.map(({ line }) => printLine(line, []));
  const { languages, prefix } = i18n;
  const languagesOf = (only: readonly string[]): string[] =>
    2 * only.length > languages.length
      ? keyed(
          'except',
          languages.filter((each) => !only.includes(each)),
        )
      : keyed('only', only);
  return [
    ['languages', prefix, ...languages.map(quoted)].join(' '),
    ...lines.map(({ line, only }) => `  ${printLine(line, only ? languagesOf(only) : [])}`),
    'end languages',
  ];
}
