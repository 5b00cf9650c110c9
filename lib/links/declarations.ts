import { isScalar } from '../input/predicates.js';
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

type Rest<Values> = Record<never, never> extends Values
  ? [values?: Values | null, options?: ReverseOptions]
  : [values: Values, options?: ReverseOptions];

export interface Page {
  /** The page's address. A link takes the variables of its host and its port from here, unless a call gives them. */
  readonly location?: { readonly hostname: string; readonly port: string } | undefined;
  readonly language?: string | undefined;
  readonly currentApp?: string | undefined;
  /** Default values, by name, for the variables of includes. Pass only the keys that you mean. */
  readonly kwargs?: object | undefined;
  readonly mount?: string | undefined;
}

export declare function reverse(name: RouteName, values: readonly (List<Value> | Absent)[], options?: ReverseOptions): string;
export declare function reverse<Name extends RouteName>(name: Name, ...rest: Rest<Routes[Name]>): string;

/** Makes a \`reverse\` with default values and options for one page. */
export declare function bind(page?: Page): {
  (name: RouteName, values: readonly (List<Value> | Absent)[], options?: ReverseOptions): string;
  <Name extends RouteName>(name: Name, ...rest: Rest<BoundRoutes[Name]>): string;
};

export declare class NoReverseMatch extends Error {}

export type RouteName = keyof Routes;
`;

/**
 * Writes the TypeScript declarations for the module that `linksModule` writes. They list each name with its keys, also
 * for a table in JavaScript.
 *
 * @param router A router from `createRouter`.
 * @param options Which routes to hold. Give the same as to `linksModule`.
 * @throws {DefinitionError} If a pattern in `only` or `except` fits no name.
 * @example
 * const router = createRouter([path('item/<int:pk>/', 'shop.item', { name: 'item' })]);
 * linksTypes(router).includes('"item": { pk: Int }'); // => true
 */
export function linksTypes(router: SomeRouter, options?: LinksOptions): string {
  const { root, reverser } = internalsOf(router);
  const routes = select(root, options).flatMap(({ aliases, endpoints }) => {
    const builders = endpoints.map((endpoint) => reverser.builderOf(endpoint));
    const keys = slotDataOf(builders).map((data, at) => ({ builder: builders[at], data }));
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
${declare('Routes', membersOf(false))}

/** The keys of each route after \`bind\`, which may fill the variables of hosts and includes. */
${declare('BoundRoutes', membersOf(true))}
`;
}

/** Linters refuse an empty interface, so a table without names gets a type alias. */
function declare(name: string, members: string): string {
  return members === '' ? `export type ${name} = Record<never, never>;` : `export interface ${name} {\n${members}}`;
}

function valuesType({ slots }: Builder, data: readonly SlotData[], isBound: boolean): string {
  const isNeeded = (slot: SlotData): boolean => {
    const own = slots.at(data.indexOf(slot));
    return own?.isRequired === true && !(isBound && (own.isInHost || slot.inInclude));
  };
  if (data.some((slot) => slot.name === undefined && isNeeded(slot))) return 'never';
  // The module does not hold the value of every extra kwarg, and refuses a call that gives such a key. So the type
  // leaves those keys out.
  const usable = data.filter(({ item, nested, unsure }) => item !== undefined || nested || !unsure);
  const members = Array.from(
    groupBy(usable, ({ name }) => name),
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
