// Finds the functions that string views and middleware name.
import { show } from '../errors/messages.js';
import { refuse } from '../errors/options.js';
import type { Callable } from '../views/marks.js';

function member(holder: unknown, key: string): unknown {
  if (Object(holder) !== holder) return undefined;
  const object = holder as Record<string, unknown>;
  // A class instance's methods count; what every object or function inherits does not.
  return Object.hasOwn(object, key) || !(key in Function.prototype) ? object[key] : undefined;
}

export function toCallable(view: unknown, views: unknown, role: 'view' | 'middleware'): Callable {
  if (typeof view === 'function') return view as Callable;
  if (Array.isArray(view)) refuse('its view is an array; to hand the path on to more entries, wrap them in include()');
  if (typeof view !== 'string') {
    refuse(`a view must be a function, or a string that names one in the option views, not ${show(view)}`);
  }
  if (views === undefined) {
    refuse(`the ${role} ${show(view)} is a string, so pass the option views, in which it is looked up`);
  }
  const keys = member(views, view) === undefined ? view.split('.') : [view];
  let holder: unknown;
  let found: unknown = views;
  keys.forEach((key, at) => {
    holder = found;
    found = member(holder, key);
    if (found === undefined) {
      refuse(`the ${role} ${show(view)} is missing: ${['views', ...keys.slice(0, at)].join('.')} has no ${show(key)}`);
    }
  });
  return typeof found === 'function'
    ? Object.assign(found.bind(holder) as Callable, found)
    : refuse(`the ${role} ${show(view)} must be a function, not ${show(found)}`);
}
