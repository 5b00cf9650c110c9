// A route may name its view or middleware by a string, such as `'shop.item'`. This file finds the function for that
// name.
import { NONE } from '../define/part.js';
import { show } from '../input/messages.js';
import { refuse } from '../input/options.js';
import { remember } from '../maps.js';
import { dispatcherOf } from '../views/by-method.js';
import { chainsOf, hasNames, type Callable } from '../views/marks.js';

type Role = 'view' | 'middleware';

/** The user's own function behind each bound one. An item goes when its handler does. */
const originals = new WeakMap<Callable, Callable>();

/** Returns the function that the user wrote. One from the option `views` is bound, which hides its source and name. */
export function unbound(given: Callable): Callable {
  return originals.get(given) ?? given;
}

/**
 * Finds the function for a name such as `'shop.item'` in the user's `views` object, at `views.shop.item`. It is used
 * only while the HTTP handler is being created, and caches one function for each name.
 */
export class ViewFinder {
  readonly #views: unknown;
  readonly #byName = new Map<string, Callable>();

  constructor(views: unknown) {
    this.#views = views;
  }

  middleware(given: unknown): Callable {
    return this.#functionFor(given, 'middleware');
  }

  /**
   * Returns the function to call for a view, which may be given by name, such as `'shop.item'`. For a view with names
   * inside it, such as `byMethod({ GET: 'shop.item' })`, it returns a copy with functions in place of the names.
   *
   * @param outer The `byMethod()` views that enclose this one. The list is used to catch endless recursion, as when
   *   `views.item` is `byMethod({ GET: 'item' })`.
   */
  view(given: unknown, outer: readonly unknown[] = NONE): Callable {
    if (outer.includes(given)) refuse(`the view ${show(given)} is a byMethod that names itself`);
    const view = this.#functionFor(given, 'view');
    if (!hasNames(view)) return view;
    const views = new Map<string, Callable>();
    const middleware = new Map<string, Callable[]>();
    for (const [method, chain] of chainsOf(view) ?? []) {
      middleware.set(
        method,
        chain.use.map((each) => this.middleware(each)),
      );
      views.set(method, this.view(chain.view, [...outer, given]));
    }
    return dispatcherOf(views, middleware);
  }

  #functionFor(given: unknown, role: Role): Callable {
    if (typeof given === 'function') return given as Callable;
    if (Array.isArray(given)) {
      refuse('its view is an array; to hand the path on to more entries, wrap them in include()');
    }
    if (typeof given !== 'string') {
      refuse(`a view must be a function, or a string that names one in the option views, not ${show(given)}`);
    }
    return remember(this.#byName, given, () => lookUp(given, this.#views, role));
  }
}

function member(holder: unknown, key: string): unknown {
  if (Object(holder) !== holder) return undefined;
  const object = holder as Record<string, unknown>;
  // Inherited properties count, so that the user's `views` object can be a class instance. Built-in ones that every
  // object or function inherits, such as `toString`, do not.
  return Object.hasOwn(object, key) || !(key in Function.prototype) ? object[key] : undefined;
}

function lookUp(name: string, views: unknown, role: Role): Callable {
  if (views === undefined) {
    refuse(`the ${role} ${show(name)} is a string, so pass the option views, in which it is looked up`);
  }
  const keys = member(views, name) === undefined ? name.split('.') : [name];
  let holder: unknown;
  let found: unknown = views;
  keys.forEach((key, at) => {
    holder = found;
    found = member(holder, key);
    if (found === undefined) {
      refuse(`the ${role} ${show(name)} is missing: ${['views', ...keys.slice(0, at)].join('.')} has no ${show(key)}`);
    }
  });
  if (typeof found !== 'function') refuse(`the ${role} ${show(name)} must be a function, not ${show(found)}`);
  // `bind` returns a new function without the original's properties, so they are copied across. The router reads those
  // properties to recognise its built-in views, such as the ones made by `byMethod()` and `redirectTo()`.
  const bound = Object.assign(found.bind(holder) as Callable, found);
  originals.set(bound, found as Callable);
  return bound;
}
