// What the package's own views say of themselves, for the handlers, `check`, the lock and the command.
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
  /** Its target is an absolute URL, and no name. */
  readonly isAbsolute: boolean;
}

// Registered symbols, so that a view from one copy of the package is known to another.
/** On a view from `byMethod`: its views by method, and its middleware by method. */
export const METHODS = Symbol.for('urls-sugar.methods');
export const METHOD_USE = Symbol.for('urls-sugar.methodUse');
/** On a view from `redirectTo`: its target, and its options. */
export const REDIRECT = Symbol.for('urls-sugar.redirect');
export const REDIRECTION = Symbol.for('urls-sugar.redirection');
/** On the view of `staticFiles`, which passes most of the paths that its row matches. */
export const PASSES = Symbol.for('urls-sugar.passes');
/** On extra kwargs whose values differ between machines, so that the lock does not record them. */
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
 * Returns all that a request with this method meets in a view, also where one `byMethod` is inside another.
 * Returns `undefined` if the view does not serve the method. A plain view serves every method.
 */
export function chainFor(view: unknown, method: string): MethodChain<unknown> | undefined {
  const { [METHODS]: views, [METHOD_USE]: use } = marksOf(view);
  if (!views) return { use: [], view };
  const inner = views.has(method) ? chainFor(views.get(method), method) : undefined;
  return inner && { use: [...(use?.get(method) ?? []), ...inner.use], view: inner.view };
}

/** Lists the methods that a `byMethod` serves, each with all that it meets. Any other view gives an empty list. */
export function methodsOf(view: unknown): (MethodChain<unknown> & { readonly method: string })[] {
  return [...(marksOf(view)[METHODS]?.keys() ?? [])].flatMap((method) => {
    const chain = chainFor(view, method);
    return chain ? { method, ...chain } : [];
  });
}

/** A string, or a function's name. One that is written inline has its `key` for a name, which says nothing. */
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
