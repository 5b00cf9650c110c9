// Formats benchmark results as Markdown, which reads well in a terminal too.
import { OURS, type Comparison, type Entrant } from './measure.js';

export function figure(value: number | null | undefined): string {
  if (value === undefined || value === null) return '-';
  return value.toLocaleString(
    'en',
    value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: value >= 1 ? 3 : 2 },
  );
}

/**
 * Formats a Markdown table. The columns whose indexes are in `textual` are left-aligned, and the rest are
 * right-aligned.
 */
export function markdownTable(lines: readonly (readonly string[])[], textual: readonly number[] = [0]): string {
  const cells = lines.map((line) => line.map((cell) => cell.replaceAll('|', '\\|')));
  const widths = cells[0].map((_, at) => Math.max(4, ...cells.map((line) => line[at].length)));
  const rule = widths.map((width, at) => '-'.repeat(width - 1) + (textual.includes(at) ? '-' : ':'));
  return [cells[0], rule, ...cells.slice(1)]
    .map(
      (line) =>
        `| ${line.map((cell, at) => cell[textual.includes(at) ? 'padEnd' : 'padStart'](widths[at])).join(' | ')} |`,
    )
    .join('\n');
}

/**
 * Returns the time of the fastest competing router divided by the time of urls-sugar. A result above 1 means that
 * urls-sugar is faster.
 */
export function leadIn({ routers }: Comparison, workload: string): number | undefined {
  const ratios = Object.values(routers).flatMap((entrant) => entrant.ratios[workload] ?? []);
  return ratios.length > 0 ? Math.min(...ratios) : undefined;
}

/**
 * Formats the results of one benchmark as a Markdown table, with a line for each router in `shown`. A summary line
 * compares urls-sugar with its fastest competitor, even if that competitor is not in `shown`.
 */
export function comparisonText(comparison: Comparison, shown = Object.keys(comparison.routers)): string {
  const { kind, title, workloads, routers, paths, slowest } = comparison;
  const entrants = Object.entries(routers);
  const costs = [
    { heading: 'build, ms', read: ({ buildMs }: Entrant) => buildMs },
    { heading: 'kept, MB', read: ({ bytes }: Entrant) => bytes && bytes / 1e6 },
  ].filter(({ read }) => read(routers[OURS]));
  const leads = workloads.map((workload) => leadIn(comparison, workload));
  const table = markdownTable([
    [
      'router',
      ...workloads.map((name) => (name !== 'all' ? name : kind === 'user' ? 'resolve' : 'all hits')),
      ...costs.map(({ heading }) => heading),
    ],
    ...shown.map((name) => [
      name,
      ...workloads.map((workload) => figure(routers[name].ns[workload])),
      ...costs.map(({ read }) => figure(read(routers[name]))),
    ]),
    [
      'best other ÷ ours',
      ...leads.map((lead) => (lead ? `${figure(Number(lead.toFixed(2)))}×` : '-')),
      ...costs.map(() => ''),
    ],
  ]);
  return [
    `### ${title}, in ns per call`,
    paths && `${figure(paths.count)} paths, of which ${figure(paths.hits)} match.`,
    table,
    entrants.flatMap(([name, { problem }]) => (problem ? `- ${name}: ${problem}` : [])).join('\n'),
    slowest && '### The slowest routes',
    slowest &&
      markdownTable(
        [
          ['route', 'ns', 'why'],
          ...slowest.map(({ pattern, ns, why }) => [pattern ?? '(no match)', figure(ns), why.join('; ') || '-']),
        ],
        [0, 2],
      ),
  ]
    .filter(Boolean)
    .join('\n\n');
}
