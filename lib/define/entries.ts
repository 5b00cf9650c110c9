import { DefinitionError } from '../errors/classes.js';
import { isPlainObject } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import type { Element } from '../types/elements.js';
import type { Definition, Entries, Entry, EntryOptions, I18nOptions, Include, RouteType } from '../types/entries.js';
import type { RegexSignature } from '../types/infer-regex.js';
import type { FromArguments, InNamespace, RoutesFor, RoutesOf } from '../types/infer-routes.js';
import type { SugarSignature } from '../types/infer-sugar.js';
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
>(
  elements: Elements,
  target: Target,
  options?: EntryOptions<Name, Extra>,
): FromArguments<Name, Entry<RoutesFor<SugarSignature<Elements>, Target, Name, Extra>>> {
  return define({ kind: 'urls-sugar.sugar', source: snapshot(elements), target, options: snapshot(options, 2) });
}

/** Django's `url()`. The regex sees the path without its leading slash. */
export function url<
  Source extends string | RegExp,
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
>(
  regex: Source,
  target: Target,
  options?: EntryOptions<Name, Extra>,
): FromArguments<Name, Entry<RoutesFor<RegexSignature<Source>, Target, Name, Extra>>> {
  return define({ kind: 'urls-sugar.url', source: regex, target, options: snapshot(options, 2) });
}

interface Module {
  readonly urlpatterns: Entries;
  readonly appName?: string | undefined;
}

type Else<First, Second> = First extends string ? First : Second;
type AppOf<Source, AppName> = Else<AppName, 'appName' extends keyof Source ? Source['appName'] : undefined>;

/**
 * A target that hands the rest of the path to more entries. They are read when the router is made,
 * so modules may import each other.
 */
export function include<
  const Source extends Entries | Module,
  Namespace extends string | undefined = undefined,
  AppName extends string | undefined = undefined,
>(
  entries: Source,
  options?: { readonly namespace?: Namespace; readonly appName?: AppName },
): Include<
  InNamespace<
    RoutesOf<Source extends Module ? Source['urlpatterns'] : Source>,
    Else<Namespace, AppOf<Source, AppName>>,
    AppOf<Source, AppName>
  >
> {
  return define({ kind: 'urls-sugar.include', source: entries, options: snapshot(options) });
}

/** The entries once for each language. Returns a list, to spread into a table or to nest in it. */
export function i18nPatterns<const List extends Entries>(options: I18nOptions, entries: List): Entry<RoutesOf<List>>[] {
  return [define({ kind: 'urls-sugar.i18n', source: entries, options: snapshot(options, 2) })];
}

type Tuple = readonly [
  regex: string | RegExp,
  target: Defined,
  kwargs?: object | null | undefined,
  name?: string | undefined,
];

type Prefixed<Route> =
  Route extends RouteType<infer Name, infer Kwargs, infer Input, infer View, infer Alias>
    ? RouteType<Name, Kwargs, Input, View extends string ? string : View, Alias>
    : never;

type RoutesOfItem<Item> = Item extends readonly [infer Source extends string | RegExp, infer Target, ...infer Rest]
  ? RoutesFor<
      RegexSignature<Source>,
      Target,
      Rest extends [unknown, infer Name extends string] ? Name : undefined,
      Rest extends [infer Extra extends object, ...unknown[]] ? Extra : {}
    >
  : RoutesOf<Item>;

/** A list of entries, in which each view that is a string gets `prefix + '.'` before it. */
export function patterns<const Items extends readonly (Entry | Entries | Tuple)[]>(
  prefix: string,
  ...entries: Items
): Entry<Prefixed<RoutesOfItem<Items[number]>>>[];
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
    return Object.freeze({ ...item, target: `${prefix}.${item.target}` });
  };
  return entries.map(withPrefix);
}
