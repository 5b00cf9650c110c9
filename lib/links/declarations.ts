import { isScalar } from '../errors/guards.js';
import { groupBy } from '../maps.js';
import { Builder } from '../reverse/builder.js';
import { internalsOf, type SomeRouter } from '../router.js';
import type { SlotData } from './data.js';
import { literalOf } from './literal.js';
import { HEADER } from './module.js';
import { select, type LinksOptions } from './select.js';
import { slotDataOf } from './slot-data.js';

const FIXED = `type Value = string | number | bigint | boolean;
type Int = number | bigint | \`\${number}\`;
type List<Item> = Item | readonly Item[];
type Absent = null | undefined;
type NoKeys = { readonly [key: string]: Absent };

export interface ReverseOptions {
  /** A \`URLSearchParams\`, or an object in which an array repeats its key and \`null\` is left out. */
  readonly query?: object | undefined;
  readonly fragment?: string | undefined;
  readonly currentApp?: string | undefined;
  readonly language?: string | undefined;
  /** Makes the link absolute. */
  readonly origin?: string | { readonly href: string; toString(): string } | undefined;
}

type Rest<Values> = {} extends Values
  ? [values?: Values | null, options?: ReverseOptions]
  : [values: Values, options?: ReverseOptions];

export interface Page {
  /** It lends its host's variables, and its port. */
  readonly location?: { readonly hostname: string; readonly port: string } | undefined;
  readonly language?: string | undefined;
  readonly currentApp?: string | undefined;
  /** They fill the variables of includes that a call leaves out. */
  readonly kwargs?: object | undefined;
  readonly mount?: string | undefined;
}

export declare function reverse(name: RouteName, values: readonly (List<Value> | Absent)[], options?: ReverseOptions): string;
export declare function reverse<Name extends RouteName>(name: Name, ...rest: Rest<Routes[Name]>): string;

/** A \`reverse\` that acts as a view's would on that page. */
export declare function bind(page?: Page): {
  (name: RouteName, values: readonly (List<Value> | Absent)[], options?: ReverseOptions): string;
  <Name extends RouteName>(name: Name, ...rest: Rest<BoundRoutes[Name]>): string;
};

export declare class NoReverseMatch extends Error {}

export type RouteName = keyof Routes;
`;

/** The declarations of `linksModule`'s module. They list each name with its keys, so they need nothing of the table's types. */
export function linksTypes(router: SomeRouter, options?: LinksOptions): string {
  const { root, reverser } = internalsOf(router);
  const routes = select(root, options).flatMap(({ aliases, endpoints }) => {
    const builders = endpoints.map((endpoint) => reverser.builderOf(endpoint));
    const keys = builders.map((builder) => ({ builder, data: slotDataOf(builder, builders) }));
    return aliases.flatMap((alias) => keys.map((each) => ({ alias, ...each })));
  });
  const membersOf = (isBound: boolean): string =>
    Array.from(
      groupBy(routes, ({ alias }) => alias),
      ([alias, namesakes]) => {
        const types = new Set(namesakes.map(({ builder, data }) => valuesType(builder, data, isBound)));
        return `  ${literalOf(alias)}: ${[...types].join(' | ')};\n`;
      },
    ).join('');
  return `${HEADER}

${FIXED}
export interface Routes {
${membersOf(false)}}

/** The same, for a page that lends what its host and includes have captured. */
export interface BoundRoutes {
${membersOf(true)}}
`;
}

function valuesType({ slots }: Builder, data: readonly SlotData[], isBound: boolean): string {
  const isNeeded = (slot: SlotData): boolean => {
    const own = slots.at(data.indexOf(slot));
    return own?.isRequired === true && !(isBound && (own.isInHost || slot.inInclude));
  };
  if (data.some((slot) => slot.name === undefined && isNeeded(slot))) return 'never';
  const members = Array.from(
    groupBy(data, ({ name }) => name),
    ([name, alike]) => {
      const [{ int, list, item: pattern, fallback }] = alike;
      const item = int ? 'Int' : 'Value';
      const isLiteral =
        pattern === undefined && isScalar(fallback) && (typeof fallback !== 'number' || Number.isFinite(fallback));
      const type = isLiteral ? literalOf(fallback) : list ? `List<${item}>` : item;
      const key = /^[a-z_]\w*$/i.test(name) ? name : literalOf(name);
      return alike.some(isNeeded) ? `${key}: ${type}` : `${key}?: ${type} | Absent`;
    },
  );
  return members.length > 0 ? `{ ${members.join('; ')} }` : 'NoKeys';
}
