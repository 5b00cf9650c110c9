// Lists the variables of a locked or a current row. The lock's regexes have only numbered groups, so the names are read
// from the row's pattern.
import { capturesIn, outermostGroups } from '../../regex/analyze.js';
import { sequence, type Group, type Node } from '../../regex/tree.js';
import type { Test } from '../file/line.js';
import type { Member } from './pair.js';

/** A group whose text the view gets. */
export interface Variable {
  /** The variable's name, or `undefined` for a positional value. */
  readonly name: string | undefined;
  readonly group: Group;
  /** The variable's index among the texts that `Subjects.textsOf` returns. */
  readonly place: number;
  /** Says what converts the variable's text: `int`, another converter's `parse`, or nothing. */
  readonly reader: 'int' | 'parse' | undefined;
}

/** Lists the outermost groups that give values, those of the host first. */
export function variablesOf({ row, line }: Member): Variable[] {
  const hostNodes = row.endpoint.site.host?.nodes ?? [];
  return [
    ...(line.hostTest ? variablesIn(hostNodes, line.host ?? '', line.hostTest, 0) : []),
    ...variablesIn(row.nodes, line.pattern, line.pathTest, capturesIn(sequence(hostNodes)).length),
  ];
}

function variablesIn(nodes: readonly Node[], pattern: string, test: Test, firstPlace: number): Variable[] {
  const tree = sequence(nodes);
  const captures = capturesIn(tree);
  const groups = outermostGroups(tree);
  const labels = Array.from(pattern.matchAll(/<(?:[^<>:=!]+:)?([^<>:=!]+)>/g), ([, label]) => label);
  // If the pattern has more or fewer `<…>` than groups, as when its literal text has angle brackets, the names cannot
  // be matched to the groups.
  const names = labels.length === groups.length ? labels : groups.map((_, at) => String(at + 1));
  const isNumber = (label: string): boolean => /^\d/.test(label);
  // As in Django, an unnamed group gives a value only if no named one is in its regex or follows it. Each regex numbers
  // its groups from 1, so `<org>/<1>/` has a positional value, and `<org>/<2>/` has none.
  const firstPositional = names.indexOf('1', names.findLastIndex((label) => !isNumber(label)) + 1);
  return groups.flatMap((group, at) => {
    if (isNumber(names[at]) && (firstPositional < 0 || at < firstPositional)) return [];
    const number = captures.indexOf(group) + 1;
    const reader = test.ints.includes(number) ? 'int' : test.parsed.includes(number) ? 'parse' : undefined;
    return { name: isNumber(names[at]) ? undefined : names[at], group, place: firstPlace + number - 1, reader };
  });
}

/** Pairs the variables of a redirect with those of its target: by name where they share one, and the others in order. */
export function pairVariables(sources: readonly Variable[], targets: readonly Variable[]): [Variable, Variable][] {
  const namesakeIn = (all: readonly Variable[], { name }: Variable): Variable | undefined =>
    name === undefined ? undefined : all.findLast((each) => each.name === name);
  const spare = targets.filter((target) => !namesakeIn(sources, target));
  return sources.flatMap((source) => {
    const target = namesakeIn(targets, source) ?? spare.shift();
    return target ? [[source, target] as [Variable, Variable]] : [];
  });
}
