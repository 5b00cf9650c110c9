// The package's own views carry marks: properties that say what they do. The handlers, `check`, the lock and the
// command read those marks.
import { show } from '../input/messages.js';

/** A view or middleware of either handler. */
export type Callable = (...given: unknown[]) => unknown;

/** What a `byMethod` does for one method: it runs the middleware in `use`, and then the view. */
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

// The marks are registered symbols, so that one copy of the package recognises the views of another.
/**
 * A `byMethod` view has two maps from methods: one to the views under `METHODS`, and one to their middleware under
 * `METHOD_USE`.
 */
export const METHODS = Symbol.for('urls-sugar.methods');
export const METHOD_USE = Symbol.for('urls-sugar.methodUse');
/** A `redirectTo` view has its target under `REDIRECT`, and its options under `REDIRECTION`. */
export const REDIRECT = Symbol.for('urls-sugar.redirect');
export const REDIRECTION = Symbol.for('urls-sugar.redirection');
/** Marks the view of `staticFiles`, which declines most of the paths that its row matches. */
export const PASSES = Symbol.for('urls-sugar.passes');
/** Marks extra kwargs whose values differ between machines, so that the lock does not record them. */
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

/** Returns a `byMethod`'s chains by method, as they were given, or `undefined` for any other view. */
export function chainsOf(view: unknown): Map<string, MethodChain> | undefined {
  const { [METHODS]: views, [METHOD_USE]: use } = marksOf(view);
  return views && new Map(Array.from(views, ([method, each]) => [method, { use: use?.get(method) ?? [], view: each }]));
}

/**
 * Returns the middleware and the final view that a request with this method reaches, also through nested `byMethod`
 * views. Returns `undefined` if the method is not served. A plain view serves every method.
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

/**
 * Returns the name by which a view or middleware is shown. JavaScript names an inline function after its `key`, such as
 * `GET`; that counts as no name.
 */
export function nameOf(view: unknown, key?: string): string | undefined {
  if (typeof view === 'string') return view;
  const target = marksOf(view)[REDIRECT];
  if (target !== undefined) return `redirectTo(${show(target)})`;
  return typeof view === 'function' && view.name !== key && view.name !== '' ? view.name : undefined;
}

/** Returns the `redirectTo` that a request with this method meets in a view, if any. */
export function redirectOf(view: unknown, method = 'GET'): (Redirection & { readonly target: string }) | undefined {
  const marks = marksOf(chainFor(view, method)?.view);
  const [target, redirection] = [marks[REDIRECT], marks[REDIRECTION]];
  return target !== undefined && redirection ? { target, ...redirection } : undefined;
}
