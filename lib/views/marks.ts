// What the package's own views say of themselves, for the handlers, `check`, the lock and the command.
import { show } from '../errors/messages.js';

/** A view or middleware of either handler. */
export type Callable = (...given: unknown[]) => unknown;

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
/** On a view from `byMethod`: its views by method, and the middleware of those that have any. */
export const METHODS = Symbol.for('urls-sugar.methods');
export const METHOD_USE = Symbol.for('urls-sugar.methodUse');
/** On a view from `redirectTo`: its target, and its options. */
export const REDIRECT = Symbol.for('urls-sugar.redirect');
export const REDIRECTION = Symbol.for('urls-sugar.redirection');
/** On the view of `staticFiles`, which passes most of the paths that its row matches. */
export const PASSES = Symbol.for('urls-sugar.passes');

export interface Marks {
  readonly [PASSES]?: true;
  readonly [METHODS]?: ReadonlyMap<string, Callable>;
  readonly [METHOD_USE]?: ReadonlyMap<string, readonly Callable[]> | undefined;
  readonly [REDIRECT]?: string;
  readonly [REDIRECTION]?: Redirection;
}

export function marksOf(view: unknown): Marks {
  return typeof view === 'function' ? (view as Marks) : {};
}

/** Returns the middleware that a view's `byMethod`s put before one method, or `undefined` if they do not serve it. */
export function middlewareFor(view: unknown, method: string): Callable[] | undefined {
  const { [METHODS]: views, [METHOD_USE]: use } = marksOf(view);
  if (!views) return [];
  const inner = views.has(method) ? middlewareFor(views.get(method), method) : undefined;
  return inner && [...(use?.get(method) ?? []), ...inner];
}

/** A string, or a function's name. One that is written inline has its `key` for a name, which says nothing. */
export function nameOf(view: unknown, key?: string): string | undefined {
  if (typeof view === 'string') return view;
  const target = marksOf(view)[REDIRECT];
  if (target !== undefined) return `redirectTo(${show(target)})`;
  return typeof view === 'function' && view.name !== key && view.name !== '' ? view.name : undefined;
}

/** The `redirectTo` that a GET of this view meets, if any. */
export function redirectOf(view: unknown): (Redirection & { readonly target: string }) | undefined {
  const marks = marksOf(marksOf(view)[METHODS]?.get('GET') ?? view);
  const [target, redirection] = [marks[REDIRECT], marks[REDIRECTION]];
  return target !== undefined && redirection ? { target, ...redirection } : undefined;
}
