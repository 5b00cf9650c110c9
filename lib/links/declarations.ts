import { isScalar } from '../input/predicates.js';
import { groupBy } from '../maps.js';
import { Builder } from '../reverse/builder.js';
import { internalsOf, type SomeRouter } from '../router.js';
import type { SlotData } from './data.js';
import { literalOf } from './literal.js';
import { HEADER } from './module.js';
import { select, type LinksOptions } from './select.js';
import { slotDataOf } from './slot-data.js';

// An editor completes an object from the first overload, and `Parameters<typeof reverse>` reads the last. So the one
// for an array stands between two for named values.
const FIXED = `type Value = string | number | bigint | boolean;
type Int = number | bigint | \`\${number}\`;
type List<Item> = Item | readonly Item[];
type Absent = null | undefined;
type NoKeys = { readonly [key: string]: Absent };

export interface ReverseOptions {
  /**
   * The query string, as a \`URLSearchParams\` or an object. For example, \`{ a: [1, 2], b: null }\` gives
   * \`?a=1&a=2\`.
   */
  readonly query?: object | undefined;
  readonly fragment?: string | undefined;
  readonly currentApp?: string | undefined;
  readonly language?: string | undefined;
  /** An origin such as \`https://example.com\`, which makes the link an absolute URL. */
  readonly origin?: string | { readonly href: string; toString(): string } | undefined;
}

type Rest<Values> = Record<never, never> extends Values
  ? [values?: Values | null, options?: ReverseOptions]
  : [values: Values, options?: ReverseOptions];

export interface Page {
  /**
   * The current page's address, usually \`window.location\`. It supplies the default port and the default values of
   * host variables, such as \`tenant\` in \`<tenant>.example.com\`.
   */
  readonly location?: { readonly hostname: string; readonly port: string } | undefined;
  readonly language?: string | undefined;
  readonly currentApp?: string | undefined;
  /**
   * Default values for variables in the prefixes of includes, such as \`org\` in \`path('<org>/', include(shop))\`.
   * A default for \`org\` applies to every include whose prefix has a variable of that name, so pass only the values
   * that all such links should share.
   */
  readonly kwargs?: object | undefined;
  readonly mount?: string | undefined;
}

export declare function reverse<Name extends RouteName>(name: Name, values: Routes[Name], options?: ReverseOptions): string;
export declare function reverse(name: RouteName, values: readonly (List<Value> | Absent)[], options?: ReverseOptions): string;
export declare function reverse<Name extends RouteName>(name: Name, ...rest: Rest<Routes[Name]>): string;

/**
 * Returns a \`reverse\` function for links on one web page. \`page\` describes that page, such as its address and
 * language, and every link uses those as defaults.
 */
export declare function bind(page?: Page): {
  <Name extends RouteName>(name: Name, values: BoundRoutes[Name], options?: ReverseOptions): string;
  (name: RouteName, values: readonly (List<Value> | Absent)[], options?: ReverseOptions): string;
  <Name extends RouteName>(name: Name, ...rest: Rest<BoundRoutes[Name]>): string;
};

export declare class NoReverseMatch extends Error {}

export type RouteName = keyof Routes;
`;

/**
 * Writes the TypeScript declarations for the browser module that `linksModule` generates. They list each route name
 * with the values that it takes, even if the routes are defined in plain JavaScript.
 *
 * @param router A router from `createRouter`.
 * @param options Which routes to declare. Pass the same options as to `linksModule`.
 * @throws {DefinitionError} If a pattern in `only` or `except` matches no route name.
 * @example
 * const router = createRouter([path('item/<int:pk>/', 'shop.item', { name: 'item' })]);
 * linksTypes(router).includes('"item": { pk: Int }'); // => true
 */
export function linksTypes(router: SomeRouter, options?: LinksOptions): string {
  const { root, reverser } = internalsOf(router);
  const routes = select(root, options).flatMap(({ names, endpoints }) => {
    const builders = endpoints.map((endpoint) => reverser.builderOf(endpoint));
    const keys = slotDataOf(builders).map((data, at) => ({ builder: builders[at], data }));
    return names.flatMap((name) => keys.map((each) => ({ name, ...each })));
  });
  const membersOf = (isBound: boolean): string =>
    Array.from(
      groupBy(routes, ({ name }) => name),
      ([name, namesakes]) => {
        const types = new Set(namesakes.map(({ builder, data }) => valuesType(builder, data, isBound)));
        return `  ${literalOf(name)}: ${[...types].join(' | ')};\n`;
      },
    ).join('');
  return `${HEADER}

${FIXED}
${declare('Routes', membersOf(false))}

/**
 * The values that each route takes, for the \`reverse\` function that \`bind()\` returns. Variables in a host name or
 * in an include's prefix are optional here, because the argument of \`bind()\` may supply them.
 */
${declare('BoundRoutes', membersOf(true))}
`;
}

/**
 * Writes the declaration of an interface. If it has no members, a type alias is written instead, because linters reject
 * an empty interface.
 */
function declare(name: string, members: string): string {
  return members === '' ? `export type ${name} = Record<never, never>;` : `export interface ${name} {\n${members}}`;
}

function valuesType({ slots }: Builder, data: readonly SlotData[], isBound: boolean): string {
  const isNeeded = (slot: SlotData): boolean => {
    const own = slots.at(data.indexOf(slot));
    return own?.isRequired === true && !(isBound && (own.isInHost || slot.inInclude));
  };
  if (data.some((slot) => slot.name === undefined && isNeeded(slot))) return 'never';
  // An extra kwarg that is withheld from the browser, because it may be secret, is marked `unsure`. The browser's
  // `reverse` throws if it is passed that key, so the generated type omits the key.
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
