// Prints a tree as the source of a native regex, which must be compiled with the flag `u` and no other.
import { capturesIn } from './analyze.js';
import { CharSet, codeOf, LAST_CODE_POINT } from './charset.js';
import { mapChildren, type Boundary, type Node, type Repeat } from './tree.js';

/**
 * Matches a letter or a number in any script. It is kept as a string, and compiled only when needed, because compiling
 * `\p{…}` makes the JavaScript engine load its Unicode tables, which takes time.
 */
const READABLE = '[\\p{L}\\p{N}]';

function escapeUnreadable(text: string): string {
  return text.replace(/[^ -~]/gu, (char) =>
    new RegExp(READABLE, 'u').test(char) ? char : `\\u{${codeOf(char).toString(16)}}`,
  );
}

export function printText(text: string): string {
  return escapeUnreadable(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
}

export function printClassMember(code: number): string {
  return escapeUnreadable(String.fromCodePoint(code).replace(/[\\^[\]-]/, '\\$&'));
}

export function printMembers({ ranges }: CharSet): string {
  return ranges
    .map(([first, last]) =>
      first === last ? printClassMember(first) : `${printClassMember(first)}-${printClassMember(last)}`,
    )
    .join('');
}

export function printSet(set: CharSet): string {
  return set.has(LAST_CODE_POINT) ? `[^${printMembers(set.complement())}]` : `[${printMembers(set)}]`;
}

export function printQuantifier({ min, max, lazy }: Repeat): string {
  const laziness = lazy ? '?' : '';
  if (max === Infinity) return (['*', '+'][min] ?? `{${min},}`) + laziness;
  if (min === 0 && max === 1) return `?${laziness}`;
  return (min === max ? `{${min}}` : `{${min},${max}}`) + laziness;
}

/** Returns true if the printed node can take a quantifier such as `+` directly: `a` can, but `ab` needs `(?:ab)+`. */
export function isAtom(node: Node): boolean {
  return node.type === 'text' ? [...node.text].length === 1 : ['chars', 'group', 'choice'].includes(node.type);
}

function printBoundary({ negated, word }: Boundary): string {
  if (word.source === '\\w') return negated ? '\\B' : '\\b';
  const set = word.source;
  const [afterWord, afterOther] = negated ? '=!' : '!=';
  return `(?:(?<=${set})(?${afterWord}${set})|(?<!${set})(?${afterOther}${set}))`;
}

export function print(tree: Node): string {
  const captures = capturesIn(tree);
  const timesPrinted = new Map<Node, number>();
  let captureCount = 0;

  // An include's prefix and a route inside it may both have a group named `id`. Their regexes are joined, and `RegExp`
  // forbids duplicate names. The view gets the last group's value, so that group keeps the name. Each earlier group
  // gets its number as a suffix, as in `id$1`.
  const nameOf = (name: string, number: number): string =>
    captures.some((other, index) => index >= number && other.type === 'group' && other.name === name)
      ? `${name}$${number}`
      : name;

  const visit = (node: Node, scope: number): string => {
    switch (node.type) {
      case 'text':
        return printText(node.text);
      case 'chars':
        return node.source;
      case 'sequence':
        return node.items.map((item) => visit(item, scope)).join('');
      case 'choice':
        return `(?:${node.options.map((option) => visit(option, scope)).join('|')})`;
      case 'repeat': {
        const body = visit(node.body, scope);
        return (isAtom(node.body) ? body : `(?:${body})`) + printQuantifier(node);
      }
      case 'group': {
        captureCount++;
        const label = node.name === undefined ? '' : `?<${nameOf(node.name, captureCount)}>`;
        const body = visit(node.body, scope);
        return `(${label}${node.body.type === 'choice' ? body.slice('(?:'.length, -1) : body})`;
      }
      case 'backreference': {
        // One backreference node can be printed more than once, and each copy must refer to its own copy of the group.
        // For example, a comma-separated list of `(a)\1` is printed as `(a)\1(?:,(a)\2)*`.
        const copy = timesPrinted.get(node) ?? 0;
        timesPrinted.set(node, copy + 1);
        const numbers = captures.flatMap((each, index) =>
          each.type === 'group' && each.id === node.id ? [index + 1] : [],
        );
        return `(?:\\${numbers[copy]})`;
      }
      // If a route is included under `blog/`, the route's `^` must match just after `blog/`. In a `RegExp`, `^` matches
      // only at the start of the path. So a `scope` node around the route emulates it:
      // - The scope starts with `(?=([^]*))`, which captures all the text after `blog/`, say as group 1.
      // - Each `^` becomes `(?=\1$)`, which succeeds only where all of that text still lies ahead: just after `blog/`.
      case 'scope':
        return `(?=([^]*))${visit(node.body, ++captureCount)}`;
      case 'start':
        return scope === 0 ? '^' : `(?=\\${scope}$)`;
      case 'end':
        return '$';
      case 'boundary':
        return printBoundary(node);
      case 'unless':
        return `(?!${printText(node.text)})`;
      case 'look':
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${visit(node.body, scope)})`;
    }
  };
  return visit(tree, 0);
}

/** Prints the tree with numbered groups only, so that renaming a variable does not change the result. */
export function printUnnamed(tree: Node): string {
  const unnamed = (node: Node): Node => {
    const inner = mapChildren(node, unnamed);
    return inner.type === 'group' ? { ...inner, name: undefined } : inner;
  };
  return print(unnamed(tree));
}
