// Built-in views such as `byMethod` and `redirectTo` carry marks: symbol-keyed properties that describe what the view
// does. The HTTP handlers, `check`, the lock file and the command line read them to inspect a view without calling it.
import { show } from '../input/messages.js';

/** A view or middleware function, for the Node handler or the Fetch handler. */
export type Callable = (...given: unknown[]) => unknown;

/** What a `byMethod` view does for one HTTP method: it runs the middleware in `use`, and then `view`. */
export interface MethodChain<Member = Callable | string> {
  readonly use: readonly Member[];
  readonly view: Member;
}

/** The options of a `redirectTo`. */
export interface Redirection {
  readonly status: number;
  readonly kwargs: object | ((old: never, args: never) => unknown);
  readonly language: string | undefined;
  readonly fragment: string | undefined;
  /** True if the target is an absolute URL and not a route's name. */
  readonly isAbsolute: boolean;
}

// The keys below use `Symbol.for`, so that two installed copies of this package recognise each other's views.
/**
 * A view made by `byMethod` has two maps, both keyed by HTTP method. The property `METHODS` holds each method's view,
 * and `METHOD_USE` holds each method's middleware.
 */
export const METHODS = Symbol.for('urls-sugar.methods');
export const METHOD_USE = Symbol.for('urls-sugar.methodUse');
/** A `redirectTo` view has its target under `REDIRECT`, and its options under `REDIRECTION`. */
export const REDIRECT = Symbol.for('urls-sugar.redirect');
export const REDIRECTION = Symbol.for('urls-sugar.redirection');
/**
 * Marks a view that often passes, so that `check` and the lock file can allow for this. For example, the view of
 * `staticFiles` passes whenever the requested file does not exist.
 */
export const PASSES = Symbol.for('urls-sugar.passes');
/**
 * Marks a route's extra kwargs as values that differ between machines, such as an absolute folder path. The lock file
 * omits those values.
 */
export const LOCAL_KWARGS = Symbol.for('urls-sugar.localKwargs');

export interface Marks {
  readonly [PASSES]?: true;
  readonly [METHODS]?: ReadonlyMap<string, Callable | string>;
  readonly [METHOD_USE]?: ReadonlyMap<string, readonly (Callable | string)[]> | undefined;
  readonly [REDIRECT]?: string;
  readonly [REDIRECTION]?: Redirection;
}

export function marksOf(view: unknown): Marks {
  return typeof view === 'function' ? (view as Marks) : {};
}

/**
 * For a view made by `byMethod`, returns the middleware and view of each HTTP method, without unwrapping a nested
 * `byMethod`. Returns `undefined` for any other view.
 */
export function chainsOf(view: unknown): Map<string, MethodChain> | undefined {
  const { [METHODS]: views, [METHOD_USE]: use } = marksOf(view);
  return views && new Map(Array.from(views, ([method, each]) => [method, { use: use?.get(method) ?? [], view: each }]));
}

/**
 * Returns the middleware and the view that `view` runs for one HTTP method.
 * - For a `byMethod`, they are the ones listed for that method, and a nested `byMethod` is unwrapped too. If the method
 *   is not listed, the result is `undefined`.
 * - Any other view handles every method itself, so it is returned with no middleware.
 */
export function chainFor(view: unknown, method: string): MethodChain<unknown> | undefined {
  const { [METHODS]: views, [METHOD_USE]: use } = marksOf(view);
  if (!views) return { use: [], view };
  const inner = views.has(method) ? chainFor(views.get(method), method) : undefined;
  return inner && { use: [...(use?.get(method) ?? []), ...inner.use], view: inner.view };
}

/**
 * Lists the methods that a `byMethod` serves, each with its middleware and final view. Any other view gives an empty
 * list.
 */
export function methodsOf(view: unknown): (MethodChain<unknown> & { readonly method: string })[] {
  return [...(marksOf(view)[METHODS]?.keys() ?? [])].flatMap((method) => {
    const chain = chainFor(view, method);
    return chain ? { method, ...chain } : [];
  });
}

/** Returns true if a `byMethod` was given a view for HEAD. Otherwise HEAD shares the very list of GET's middleware. */
export function hasOwnHead(view: unknown): boolean {
  const { [METHODS]: views, [METHOD_USE]: use } = marksOf(view);
  return views?.has('HEAD') === true && (use?.get('HEAD') !== use?.get('GET') || hasOwnHead(views.get('HEAD')));
}

/**
 * Returns the display name of a view or middleware, or `undefined` if it is anonymous. JavaScript names an inline
 * function after its property, so the view in `{ GET: () => … }` is named `GET`, which tells a reader nothing. Pass the
 * property's name as `key` to have such a function count as anonymous.
 */
export function nameOf(view: unknown, key?: string): string | undefined {
  if (typeof view === 'string') return view;
  const target = marksOf(view)[REDIRECT];
  if (target !== undefined) return `redirectTo(${show(target)})`;
  return typeof view === 'function' && view.name !== key && view.name !== '' ? view.name : undefined;
}

/** If `view` is a `redirectTo`, or a `byMethod` that uses one for this HTTP method, returns its target and options. */
export function redirectOf(view: unknown, method = 'GET'): (Redirection & { readonly target: string }) | undefined {
  const marks = marksOf(chainFor(view, method)?.view);
  const [target, redirection] = [marks[REDIRECT], marks[REDIRECTION]];
  return target !== undefined && redirection ? { target, ...redirection } : undefined;
}

/** Returns true for a view or middleware that is given as a string, such as `'shop.item'`, and not as a function. */
export function isName(member: unknown): member is string {
  return typeof member === 'string';
}

/** Returns true if the view is a string, or is a `byMethod` with a string anywhere among its views and middleware. */
export function hasNames(view: unknown): boolean {
  const { [METHODS]: views, [METHOD_USE]: use } = marksOf(view);
  let found = isName(view);
  views?.forEach((inner, method) => (found ||= hasNames(inner) || use?.get(method)?.some(isName) === true));
  return found;
}
