// Matches one regex tree against a whole string, such as the value of a variable.
import type { Dialect } from '../types/router.js';
import { contains, needsNativeEngine } from './analyze.js';
import { remember } from '../maps.js';
import { matches } from './match.js';
import { parse } from './parse.js';
import { print } from './print.js';
import { compile } from './program.js';
import { mapChildren, type Node } from './tree.js';

const testers = new WeakMap<Node, (text: string) => boolean>();

export function testerOf(tree: Node): (text: string) => boolean {
  return remember(testers, tree, () => {
    if (needsNativeEngine(tree) || hasOneReading(tree)) {
      const regex = new RegExp(`^${print(tree)}$`, 'u');
      return (text) => regex.test(text);
    }
    const program = compile(tree);
    const slots = new Int32Array(program.slotCount);
    return (text) => matches(program, text, 0, text.length, slots, 0);
  });
}

/**
 * Returns a function that matches the regex against a whole text. That function returns `undefined` if there is no
 * match, and otherwise the offsets `[start, end, start, end, …]` of the captures, with -1 for unset ones. It may reuse
 * that array on its next call.
 */
export function locatorOf(tree: Node): (text: string) => ArrayLike<number> | undefined {
  if (needsNativeEngine(tree)) {
    const regex = new RegExp(`^${print(tree)}$`, 'du');
    return (text) =>
      regex
        .exec(text)
        ?.indices?.slice(1)
        .flatMap((range: [number, number] | undefined) => range ?? [-1, -1]);
  }
  const program = compile(tree);
  const slots = new Int32Array(program.slotCount);
  return (text) => (matches(program, text, 0, text.length, slots, 0) ? slots : undefined);
}

/**
 * Returns true if the pattern has no alternatives and only fixed counts, such as `\d{4}-\d{2}`. Such a pattern cannot
 * backtrack, so it is safe to match with `RegExp`, which is faster than our own linear-time matcher.
 */
function hasOneReading(tree: Node): boolean {
  return !contains(tree, (node) => node.type === 'choice' || (node.type === 'repeat' && node.min < node.max));
}

export function dialectsAgreeOn(text: string): boolean {
  return !/[^ -~]/.test(text);
}

/**
 * Helps to explain why a text did not match a regex. A regex is read in either JavaScript's or Python's dialect, and
 * they differ: `\w` matches `é` only in Python's. Returns the other dialect if the text would match in it.
 */
export function dialectThatTakes(tree: Node, text: string): Dialect | undefined {
  if (dialectsAgreeOn(text)) return undefined;
  let dialect: Dialect | undefined;
  const reread = (node: Node): Node => {
    if (!('spelling' in node) || !node.spelling) return mapChildren(node, reread);
    dialect = node.spelling.dialect === 'python' ? 'javascript' : 'python';
    return parse(node.spelling.source, { dialect }).tree;
  };
  const rereadTree = reread(tree);
  return dialect && testerOf(rereadTree)(text) ? dialect : undefined;
}
