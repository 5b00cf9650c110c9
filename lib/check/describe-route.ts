import type { Capture } from '../define/part.js';
import { show } from '../input/messages.js';
import { isRecord } from '../input/predicates.js';
import { capturesIn } from '../regex/analyze.js';
import { printUnnamed } from '../regex/print.js';
import { anyText, itemsOf, mapChildren, sequence, type Node } from '../regex/tree.js';
import { numberIn, slotsOf } from '../reverse/forms.js';
import type { Row } from '../table/row.js';
import type { Route } from '../types/router.js';
import { DEFAULT_MAX_PATH_LENGTH } from '../url/bounds.js';
import { hasOwnHead, marksOf, METHODS, methodsOf } from '../views/marks.js';

/** What `describeRoute` returns: the methods and the variables of one row. */
export interface RouteDescription {
  /**
   * For a `byMethod` in the table, each method's own middleware and its view, as they were given. HEAD is there only if
   * it was given. For any other view this is `undefined`.
   */
  readonly methods: Readonly<Record<string, { readonly use: readonly unknown[]; readonly view: unknown }>> | undefined;
  /** The variables of this row, in the order in which `reverse` takes an array. */
  readonly variables: readonly {
    /** `undefined` for an unnamed group. */
    readonly name: string | undefined;
    readonly in: 'host' | 'path';
    /** The name of a built-in converter, or its key in `converters`. */
    readonly converter: string | undefined;
    /** Matches one whole value, or one item of a list. */
    readonly regex: RegExp;
    readonly list: { readonly separator: string; readonly min: number; readonly max: number } | undefined;
    /** True if the row can match without it, as for `(\d+)?`. An `optional` gives separate rows instead. */
    readonly isOptional: boolean;
  }[];
}

/**
 * Describes a row's methods and variables, for tools such as a generator of OpenAPI documents.
 *
 * @param row A row of `router.routes`, or `context.route`.
 * @throws {TypeError} If `row` is not a row.
 */
export function describeRoute(row: Route): RouteDescription {
  if (!isRecord(row) || !('endpoint' in row)) {
    throw new TypeError(`describeRoute() takes a row of router.routes, not ${show(row)}`);
  }
  const own = row as unknown as Row;
  const served = methodsOf(own.view).filter(({ method }) => method !== 'HEAD' || hasOwnHead(own.view));
  return {
    methods:
      marksOf(own.view)[METHODS] && Object.fromEntries(served.map(({ method, use, view }) => [method, { use, view }])),
    variables: slotsOf(own.endpoint, DEFAULT_MAX_PATH_LENGTH)
      .filter((slot) => numberIn(own, slot) >= 0)
      .map(({ name, capture, isInHost, isOptional, isRequired }) => ({
        name,
        in: isInHost ? 'host' : 'path',
        converter: capture.converterName,
        regex: regexOf(capture),
        list: capture.list && { ...capture.list },
        isOptional: !isRequired && !isOptional,
      })),
  };
}

/** A value on its own has no text around it, so what the pattern demands of that text is left out. */
function regexOf({ item }: Capture): RegExp {
  const ownGroups = new Set(capturesIn(item).map((group) => group.type === 'group' && group.id));
  const detached = (node: Node): Node =>
    node.type === 'backreference' && !ownGroups.has(node.id) ? anyText() : mapChildren(node, detached);
  const items = itemsOf(item);
  const looksOutward = (node: Node, at: number): boolean =>
    node.type === 'look' && !node.negated && at === (node.behind ? 0 : items.length - 1);
  const inside = sequence(items.filter((node, at) => !looksOutward(node, at)).map(detached));
  return new RegExp(`^${printUnnamed(inside)}$`, 'u');
}
