// Lists the variables of a row. The lock file stores each regex without group names, as in `cases/([0-9]+)/`. So the
// names are read from the readable pattern that is stored beside it, such as `/cases/<pk>/`.
import { capturesIn, outermostGroups } from '../../regex/analyze.js';
import { variedSamplesOf } from '../../regex/sample.js';
import { sequence, type Group, type Node } from '../../regex/tree.js';
import { testerOf } from '../../regex/whole.js';
import type { Test } from '../file/line.js';
import type { Member } from './pair.js';

/** A capture group in a row's regex whose text is passed to the view. */
export interface Variable {
  /** The variable's name, or `undefined` for a positional value. */
  readonly name: string | undefined;
  readonly group: Group;
  /** The variable's zero-based index among all the row's capture groups, counting those of the host pattern first. */
  readonly place: number;
  /** Says what converts the variable's text: `int`, another converter's `parse`, or nothing. */
  readonly reader: 'int' | 'parse' | undefined;
}

/**
 * Lists the row's variables, first those in its host pattern and then those in its path. A capture group that is nested
 * in another is left out.
 */
export function variablesOf({ row, line }: Member): Variable[] {
  const hostNodes = row.endpoint.site.host?.nodes ?? [];
  return [
    ...(line.hostTest ? variablesIn(hostNodes, line.host ?? '', line.hostTest, 0) : []),
    ...variablesIn(row.nodes, line.pattern, line.pathTest, capturesIn(sequence(hostNodes)).length),
  ];
}

function isNumber(label: string): boolean {
  return /^\d/.test(label);
}

/**
 * Returns the index of the first unnamed group that the view receives, or -1 if it receives none. `labels` has the
 * groups of an include's regex and then of the route's, such as `['org', '1', '2']`. Unnamed groups are numbered from 1
 * in each regex.
 */
function firstPositionalIn(labels: readonly string[]): number {
  // As in Django, a named group discards the unnamed groups of its own regex and of all earlier ones.
  const lastNamed = labels.findLastIndex((label) => !isNumber(label));
  return labels.indexOf('1', lastNamed + 1);
}

function variablesIn(nodes: readonly Node[], pattern: string, test: Test, firstPlace: number): Variable[] {
  const tree = sequence(nodes);
  const captures = capturesIn(tree);
  const groups = outermostGroups(tree);
  const labels = Array.from(pattern.matchAll(/<(?:[^<>:=!]+:)?([^<>:=!]+)>/g), ([, label]) => label);
  // Each `<name>` in the pattern normally corresponds to one capture group. If the counts differ, for example because
  // the path has literal angle brackets, the names are ignored and the groups are numbered instead.
  const names = labels.length === groups.length ? labels : groups.map((_, at) => String(at + 1));

  const firstPositional = firstPositionalIn(names);
  return groups.flatMap((group, at) => {
    if (isNumber(names[at]) && (firstPositional < 0 || at < firstPositional)) return [];
    const number = captures.indexOf(group) + 1;
    const reader = test.ints.includes(number) ? 'int' : test.parsed.includes(number) ? 'parse' : undefined;
    return { name: isNumber(names[at]) ? undefined : names[at], group, place: firstPlace + number - 1, reader };
  });
}

/**
 * Pairs each variable of a redirect's row with a variable of the row that it redirects to. Variables with the same name
 * are paired, and the remaining ones are paired in order.
 */
export function pairVariables(sources: readonly Variable[], targets: readonly Variable[]): [Variable, Variable][] {
  const namesakeIn = (all: readonly Variable[], { name }: Variable): Variable | undefined =>
    name === undefined ? undefined : all.findLast((each) => each.name === name);
  const spare = targets.filter((target) => !namesakeIn(sources, target));
  return sources.flatMap((source) => {
    const target = namesakeIn(targets, source) ?? spare.shift();
    return target ? [[source, target] as [Variable, Variable]] : [];
  });
}

/**
 * Returns true if a variable's successor seems to hold something else: it has another name, and takes other texts. So
 * `<int:id>` may be renamed to `<int:pk>`, but it is not the same as `<slug:slug>`.
 */
export function meansOtherThing([from, to]: readonly [Variable, Variable]): boolean {
  if (from.name === undefined || to.name === undefined || from.name === to.name) return false;
  return !variedSamplesOf(to.group.body).every(testerOf(from.group.body));
}
