import { DefinitionError } from '../errors/classes.js';
import { isPlainObject } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import type { Element } from '../types/elements.js';
import type {
  Definition,
  Entries,
  Entry,
  EntryOptions,
  I18nOptions,
  Include,
  Middleware,
  ScopeOptions,
} from '../types/entries.js';
import type { Converters, PathSignature } from '../types/infer-path.js';
import type { RegexSignature } from '../types/infer-regex.js';
import type {
  Below,
  FromArguments,
  InNamespace,
  NameOf,
  Prefix,
  Prefixed,
  RoutesFor,
  RoutesOf,
  Signature,
} from '../types/infer-routes.js';
import type { SugarSignature } from '../types/infer-sugar.js';
import { readHostPattern, readRoute } from './angle-syntax.js';
import { snapshot } from './snapshot.js';

type Defined = {} | null;

function define<Result>(definition: Definition): Result {
  return Object.freeze(definition) as Result;
}

/** A route, or the start of an include's routes, described by elements. */
export function urlSugar<
  const Elements extends readonly Element[],
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
  Use extends Middleware = never,
>(
  elements: Elements,
  target: Target,
  options?: EntryOptions<Name, Extra, Use>,
): FromArguments<Name, Entry<RoutesFor<SugarSignature<Elements>, Target, Name, Extra, NameOf<Target>, NameOf<Use>>>> {
  return define({ kind: 'urls-sugar.sugar', source: snapshot(elements), target, options: snapshot(options, 2) });
}

/** Django's `url()`. The regex sees the path without its leading slash. */
export function url<
  Source extends string | RegExp,
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
  Use extends Middleware = never,
  Before extends string = '',
>(
  regex: Source,
  target: Target,
  options?: EntryOptions<Name, Extra, Use> & {
    /** A view that is a string gets this and a dot before it. */
    readonly prefix?: Before | undefined;
  },
): FromArguments<
  Name,
  Entry<RoutesFor<RegexSignature<Source>, Target, Name, Extra, Prefix<Before, NameOf<Target>>, NameOf<Use>>>
> {
  const view = prefixed(options?.prefix, target);
  return define({ kind: 'urls-sugar.url', source: regex, target: view, options: snapshot(options, 2) });
}

function prefixed(prefix: unknown, target: unknown): unknown {
  return typeof prefix === 'string' && prefix !== '' && typeof target === 'string' ? `${prefix}.${target}` : target;
}

interface ConverterOptions<Own> {
  /** More converters by name: whatever `variable` takes as a pattern. */
  readonly converters?: (Own & Converters) | undefined;
}

/** Django's `path()`: `path('blog/<int:year>/', view)`. Text outside angle brackets is literal, and no slash is added. */
export function path<
  Route extends string,
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
  Use extends Middleware = never,
  Own = {},
>(
  route: Route,
  target: Target,
  options?: EntryOptions<Name, Extra, Use> & ConverterOptions<Own>,
): FromArguments<Name, Entry<RoutesFor<PathSignature<Route, Own>, Target, Name, Extra, NameOf<Target>, NameOf<Use>>>> {
  const kept = snapshot(options, 2);
  const elements = (): Element[] => readRoute(route, kept?.converters);
  return define({ kind: 'urls-sugar.path', source: route, target, options: kept, elements });
}

/** The entries, for the hosts that fit a pattern such as `'<tenant>.example.com'`. Returns a list, as `i18nPatterns` does. */
export function host<Name extends string, const List extends Entries, Use extends Middleware = never, Own = {}>(
  pattern: Name,
  entries: List,
  options?: ScopeOptions<Use> & ConverterOptions<Own>,
): FromArguments<Name, Entry<Below<PathSignature<Name, Own>, {}, NameOf<Use>, RoutesOf<List>>>[]> {
  const kept = snapshot(options, 2);
  const elements = (): Element[] => readHostPattern(pattern, kept?.converters);
  return [define({ kind: 'urls-sugar.host', source: pattern, target: entries, options: kept, elements })] as never;
}

interface Module {
  readonly urlpatterns: Entries;
  readonly appName?: string | undefined;
}

/** Django's `(entries, app_name, namespace)`. */
type AppTuple = readonly [
  entries: Entries | Module,
  appName: string | null | undefined,
  namespace?: string | null | undefined,
];

type Else<First, Second> = First extends string ? First : Second;
type InTuple<Source, At extends 1 | 2> = [Source] extends [AppTuple] ? Else<Source[At], undefined> : undefined;
type Inner<Source> = Source extends Entries | Module ? Source : Source extends AppTuple ? Source[0] : never;
type ListIn<Source> = Source extends Module ? Source['urlpatterns'] : Source;
type AppOf<Source, AppName> = Else<
  AppName,
  Else<'appName' extends keyof Inner<Source> ? Inner<Source>['appName'] : undefined, InTuple<Source, 1>>
>;

/**
 * A target that hands the rest of the path to more entries. They are read when the router is made,
 * so modules may import each other.
 */
export function include<
  const Source extends Entries | Module | AppTuple,
  Namespace extends string | undefined = undefined,
  AppName extends string | undefined = undefined,
>(
  entries: Source,
  options?: { readonly namespace?: Namespace; readonly appName?: AppName },
): Include<
  InNamespace<
    RoutesOf<ListIn<Inner<Source>>>,
    Else<Namespace, Else<InTuple<Source, 2>, AppOf<Source, AppName>>>,
    AppOf<Source, AppName>
  >
> {
  return define({ kind: 'urls-sugar.include', source: entries, options: snapshot(options) });
}

/** The entries once for each language. Returns a list, to spread into a table or to nest in it. */
export function i18nPatterns<const List extends Entries>(
  options: I18nOptions,
  entries: List,
): Entry<Below<Signature<{}, {}>, {}, never, RoutesOf<List>>>[] {
  return [define({ kind: 'urls-sugar.i18n', source: entries, options: snapshot(options, 2) })];
}

type Tuple = readonly [
  regex: string | RegExp,
  target: Defined,
  kwargs?: object | null | undefined,
  name?: string | undefined,
];

type RoutesOfItem<Item> = Item extends readonly [infer Source extends string | RegExp, infer Target, ...infer Rest]
  ? RoutesFor<
      RegexSignature<Source>,
      Target,
      Rest extends [unknown, infer Name extends string] ? Name : undefined,
      Rest extends [infer Extra extends object, ...unknown[]] ? Extra : {},
      NameOf<Target>,
      never
    >
  : RoutesOf<Item>;

/** A list of entries, in which each view that is a string gets `prefix + '.'` before it. */
export function patterns<const Items extends readonly (Entry | Entries | Tuple)[], Before extends string = string>(
  prefix: Before,
  ...entries: Items
): Entry<Prefixed<Before, RoutesOfItem<Items[number]>>>[];
export function patterns(prefix: string, ...entries: unknown[]): unknown[] {
  if (typeof prefix !== 'string') {
    throw new DefinitionError(`patterns() takes a view prefix first, not ${show(prefix)}; pass '' for none`);
  }
  const withPrefix = (item: unknown): unknown => {
    if (Array.isArray(item)) {
      const [regex, target, kwargs, name] = item as unknown[];
      if (typeof regex !== 'string' && !(regex instanceof RegExp)) return item.map(withPrefix);
      if (item.length > 4) {
        throw new DefinitionError(`the tuple for ${show(String(regex))} must be [regex, target, kwargs?, name?]`);
      }
      return withPrefix(
        url(regex, target as Defined, { kwargs: kwargs ?? undefined, name: name ?? undefined } as EntryOptions),
      );
    }
    if (prefix === '' || !isPlainObject(item) || typeof item.target !== 'string') return item;
    return Object.freeze({ ...item, target: prefixed(prefix, item.target) });
  };
  return entries.map(withPrefix);
}
