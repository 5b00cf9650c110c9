// Formats the text that the command prints, such as the list of rows and the list of problems that `check` has
// found.
import type { Finding } from '../check/finding.js';
import { show } from '../input/messages.js';
import type { Route } from '../types/router.js';
import { chainsOf, marksOf, METHODS, nameOf } from '../views/marks.js';

export function viewLabel(view: unknown, key?: string): string {
  const chains = chainsOf(view);
  if (!chains) return nameOf(view, key) ?? (typeof view === 'function' ? '(function)' : `(${show(view)})`);
  const membersOf = (method: string): unknown[] => {
    const chain = chains.get(method);
    return chain ? [...chain.use, chain.view] : [];
  };
  const [get, head] = ['GET', 'HEAD'].map(membersOf);
  const headFallsBack = get.length === head.length && get.every((each, at) => each === head[at]);
  const labelOf = (method: string): string =>
    membersOf(method)
      .map((each) => viewLabel(each, method))
      .join(' > ');
  return [...chains.keys()]
    .filter((method) => method !== 'HEAD' || !headFallsBack)
    .map((method) => `${method} ${labelOf(method)}`)
    .join(', ');
}

export function rowData({
  pattern,
  name,
  view,
  namespace,
  appName,
  language,
  host,
  use,
}: Route): Record<string, unknown> {
  const methods = marksOf(view)[METHODS];
  return {
    pattern,
    name: name ?? null,
    view: viewLabel(view),
    namespace: namespace ?? null,
    appName: appName ?? null,
    language: language ?? null,
    ...(host !== undefined && { host }),
    ...(use.length > 0 && { use: use.map((each) => viewLabel(each)) }),
    ...(methods && {
      methods: Object.fromEntries(Array.from(methods, ([method, each]) => [method, viewLabel(each, method)])),
    }),
  };
}

export function columns(lines: readonly string[][]): string {
  const widths = lines[0].map((_, at) => lines.reduce((widest, line) => Math.max(widest, line[at].length), 0));
  return lines
    .map((line) =>
      line
        .map((cell, at) => cell.padEnd(widths[at]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

type Item = Pick<Finding, 'severity' | 'message' | 'example'> & { readonly kind: string };

export function counted(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/**
 * Formats the findings, followed by a summary line such as "1 error, 0 warnings, 0 info in 12 rows." `follow` is the
 * end of that line ("in 12 rows."). If there are no findings, the text `none` replaces the counts.
 */
export function listText(items: readonly Item[], none: string, follow: string): string {
  const count = (wanted: string): number => items.filter(({ severity }) => severity === wanted).length;
  const totals = `${counted(count('error'), 'error')}, ${counted(count('warning'), 'warning')}, ${count('info')} info`;
  const texts = items.map(
    ({ severity, kind, message, example }) =>
      `${severity} ${kind}: ${message}${example === undefined ? '' : `\n  Example: ${example}`}`,
  );
  return [...texts, `${items.length > 0 ? totals : none} ${follow}`].join('\n\n');
}
