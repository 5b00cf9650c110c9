// Compiles the regex of a `url()` entry into a part. It follows Django's rules for what a missing `^` or `$` means, and
// for which groups become `kwargs` or `args`.
import { show } from '../input/messages.js';
import { refuse } from '../input/options.js';
import { capturesIn, outermostGroups } from '../regex/analyze.js';
import { isAtom, print, printQuantifier } from '../regex/print.js';
import { dropAnchors, scoped, startsAnchored } from '../regex/rewrite.js';
import { flatten, itemsOf, sequence, type Node } from '../regex/tree.js';
import { EMPTY_PART, IGNORED_END, IGNORED_START, isIgnored, plainCapture, type Part } from './part.js';
import { isPattern, keyOf, PatternPool } from './pattern-pool.js';

export function readRegex(regex: unknown, isInclude: boolean, patterns: PatternPool): Part {
  if (!isPattern(regex)) {
    refuse(
      `url() takes a regex, as a string or a RegExp, not ${show(regex)}${Array.isArray(regex) ? '; use urlSugar() for elements' : ''}`,
    );
  }
  return patterns.once(`${isInclude ? 'include' : 'route'} ${keyOf(regex)}`, () => {
    const { tree, endsWithAnchor } = patterns.parse(regex);
    const isOpen = !isInclude && !endsWithAnchor;
    const isSearched = isOpen && !startsAnchored(tree) && itemsOf(tree).length > 0;
    let whole = isSearched ? sequence([IGNORED_START, tree]) : dropAnchors(tree, 'start');
    if (!isInclude) whole = isOpen ? sequence([whole, IGNORED_END]) : dropAnchors(whole, 'end');
    const groups = capturesIn(tree);
    const pattern = readable(
      whole,
      groups.map((group) => group.type === 'group' && group.id),
    );
    whole = scoped(whole);

    const hasNames = groups.some((group) => group.type === 'group' && group.name !== undefined);
    const outermost = outermostGroups(whole);
    const captures = capturesIn(whole).map((group) =>
      group.type === 'scope'
        ? plainCapture(group.body, '')
        : {
            ...plainCapture(group.body, group.source, group.name, !hasNames),
            isOutermost: outermost.includes(group),
            maxPathLength: patterns.maxPathLength,
          },
    );
    return {
      ...EMPTY_PART,
      nodes: flatten([whole]),
      captures,
      pattern,
      // `check` reports a leading slash, since `^/edit/$` and `/edit/$` both match only `//edit/`. But `/edit/` has
      // neither anchor, and rightly matches `/post/edit/`, so such a regex gets no `syntax`.
      syntax: isSearched ? undefined : 'regex',
    };
  });
}

/**
 * Prints a regex in a form for people to read, such as `feed.<format>`. Literal text is unescaped. A capturing group is
 * shown by its name, or by its number if it has no name, as in `<1>`.
 */
function readable(node: Node, ids: readonly (symbol | false)[]): string {
  const written = (child: Node): string => readable(child, ids);
  if (isIgnored(node)) return '…';
  switch (node.type) {
    case 'text':
      return node.text;
    case 'sequence':
      return node.items.map(written).join('');
    case 'choice':
      return `(${node.options.map(written).join('|')})`;
    case 'repeat':
      return (isAtom(node.body) ? written(node.body) : `(${written(node.body)})`) + printQuantifier(node);
    case 'group':
      return `<${node.name ?? ids.indexOf(node.id) + 1}>`;
    case 'chars':
    case 'boundary':
      return node.spelling?.dialect === 'python' ? node.spelling.source : print(node);
    case 'backreference':
      return `<=${ids.indexOf(node.id) + 1}>`;
    case 'look':
      return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${written(node.body)})`;
    default:
      return print(node);
  }
}
