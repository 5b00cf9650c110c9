// A handler's options, checked, with every string view looked up.
import { show } from '../errors/messages.js';
import { readChoice, readFlag, readOptions, refuse, within } from '../errors/options.js';
import type { Route } from '../types/router.js';
import { toCallable, type Callable } from './views.js';

const HANDLED_STATUSES = [400, 403, 404, 500];
const OPTIONS = ['views', 'trailingSlash', 'onError', 'debug', ...HANDLED_STATUSES.map((status) => `handler${status}`)];

export interface Settings {
  readonly namedViews: ReadonlyMap<unknown, Callable>;
  readonly errorViews: ReadonlyMap<number, Callable>;
  readonly trailingSlash: 'redirect' | 'ignore' | 'strict';
  readonly onError: Callable | undefined;
  readonly debug: boolean;
}

export function readSettings(given: unknown, rows: readonly Route[]): Settings {
  const options = readOptions(given, OPTIONS);
  const { onError, views } = options;
  if (onError !== undefined && typeof onError !== 'function') {
    refuse(`onError must be a function, not ${show(onError)}`);
  }
  const debug = readFlag(options.debug, 'debug');
  const trailingSlash = readChoice(options.trailingSlash, 'trailingSlash', ['redirect', 'ignore', 'strict']);
  const lookUp = (view: unknown, place: string): Callable =>
    within(
      () => place,
      () => toCallable(view, views),
    );
  const namedViews = new Map<unknown, Callable>();
  for (const { view, pattern } of rows) {
    if (typeof view !== 'function' && !namedViews.has(view)) namedViews.set(view, lookUp(view, `the route ${pattern}`));
  }
  const errorViews = new Map<number, Callable>();
  for (const status of HANDLED_STATUSES) {
    const view = options[`handler${status}`];
    if (view !== undefined) errorViews.set(status, lookUp(view, `handler${status}`));
  }
  return { namedViews, errorViews, trailingSlash, onError: onError as Callable | undefined, debug };
}
