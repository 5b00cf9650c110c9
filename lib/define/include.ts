import { isRecord } from '../input/predicates.js';
import { show } from '../input/messages.js';
import { readOptions, refuse, refuseSpareUse } from '../input/options.js';
import type { Entries, Include } from '../types/entries.js';
import type { InNamespace, RoutesOf } from '../types/infer-routes.js';
import { readName, SCOPE_OPTION_NAMES } from './entry-options.js';
import { around, define, type Branch, type Definition, type Reading, type CheckedScopeOptions } from './reading.js';

export function readInclude(
  { source, options }: Definition,
  scopeOptions: CheckedScopeOptions,
  { language, list }: Reading,
): Branch {
  const misplaced = SCOPE_OPTION_NAMES.find((key) => isRecord(options) && options[key] !== undefined);
  if (misplaced) {
    refuse(
      `${misplaced} belongs on the entry, not on include(): write path('…', include(…), { ${misplaced}: ${['use', 'allow'].includes(misplaced) ? '[…]' : '…'} })`,
    );
  }
  const { namespace, appName: givenApp } = readOptions(options, ['namespace', 'appName']);
  // `source` may be a plain list of entries, or a Django-style tuple `[entries, appName, namespace?]` such as
  // `[entries, 'polls']`. Both are arrays. An entry is never a string, so a string after the first item means a tuple.
  const isTuple =
    Array.isArray(source) && source.length <= 3 && source.slice(1).some((item) => typeof item === 'string');
  const [inner, tupleApp, tupleNamespace] = (isTuple ? source : [source]) as unknown[];
  const module: Record<string, unknown> = isRecord(inner) ? inner : { urlpatterns: inner };
  if (!Array.isArray(module.urlpatterns)) {
    refuse(`include() takes an array of entries or a module that exports one as urlpatterns, not ${show(inner)}`);
  }
  if (Array.isArray(module.use)) {
    refuse("include() ignores a module's use, so its middleware would never run; write path('…', include(…), { use })");
  }
  const appName = readName(givenApp ?? module.appName ?? tupleApp ?? undefined, 'appName');
  const instance = readName(namespace === undefined ? (tupleNamespace ?? undefined) : namespace, 'namespace');
  const branch = around(list(module.urlpatterns, language), scopeOptions);
  const name = instance ?? appName;
  return name === undefined ? branch : { ...branch, namespace: { instance: name, appName } };
}

/**
 * A module of entries that can be passed to `include`. This type is exported only so that TypeScript can name it in the
 * `.d.ts` files that it generates for your code.
 */
export interface IncludedModule {
  readonly urlpatterns: Entries;
  readonly appName?: string | undefined;
}

/** `include` also accepts this tuple, which mirrors Django's `include((entries, app_name, namespace))`. */
type AppTuple = readonly [
  entries: Entries | IncludedModule,
  appName: string | null | undefined,
  namespace?: string | null | undefined,
];

type Else<First, Second> = First extends string ? First : Second;
type InTuple<Source, At extends 1 | 2> = [Source] extends [AppTuple] ? Else<Source[At], undefined> : undefined;
type Inner<Source> = Source extends Entries | IncludedModule ? Source : Source extends AppTuple ? Source[0] : never;
type ListIn<Source> = Source extends IncludedModule ? Source['urlpatterns'] : Source;
type AppOf<Source, AppName> = Else<
  AppName,
  Else<'appName' extends keyof Inner<Source> ? Inner<Source>['appName'] : undefined, InTuple<Source, 1>>
>;

/**
 * Puts a list of entries under a prefix. Pass the result to `path`, `url` or `urlSugar` in place of a view. The list is
 * not read or validated until `createRouter` runs, so modules of entries may import each other. A mistake in the list
 * makes `createRouter` throw.
 *
 * @param entries A list of entries, a module that exports `urlpatterns`, or a tuple `[entries, appName, namespace?]`.
 * @param options The namespace of the routes inside.
 * @example
 * const blog = [path('<slug:title>/', 'post', { name: 'post' })];
 * const router = createRouter([path('blog/', include(blog, { namespace: 'blog' }))]);
 * router.reverse('blog:post', { title: 'hello' }); // => '/blog/hello/'
 */
export function include<
  const Source extends Entries | IncludedModule | AppTuple,
  Namespace extends string | undefined = undefined,
  AppName extends string | undefined = undefined,
>(
  entries: Source,
  options?: {
    /**
     * A prefix for the names of the included routes: with `'blog'`, the route `post` is named `blog:post`. Default: the
     * value of `appName`.
     */
    readonly namespace?: Namespace;
    /**
     * Makes the list an app with this name, such as `'polls'`. If it is included twice, under the namespaces `staff`
     * and `public`, then `reverse('polls:index')` can link to either instance. The `currentApp` option of `reverse`
     * chooses which.
     */
    readonly appName?: AppName;
  },
): Include<
  InNamespace<
    RoutesOf<ListIn<Inner<Source>>>,
    Else<Namespace, Else<InTuple<Source, 2>, AppOf<Source, AppName>>>,
    AppOf<Source, AppName>
  >
>;
export function include(entries: unknown, options?: unknown, ...spare: unknown[]): unknown {
  refuseSpareUse(spare, 'include', undefined, 'path(route, include(entries), { use })');
  return define('urls-sugar.include', entries, undefined, options);
}
