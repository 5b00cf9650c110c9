// A handler's options, checked, with every string view and middleware looked up.
import { readUse } from '../define/entry-options.js';
import { NONE } from '../define/part.js';
import { isRecord } from '../errors/guards.js';
import { messageOf, show } from '../errors/messages.js';
import { readChoice, readFlag, readOptions, refuse, within } from '../errors/options.js';
import { Resolver } from '../resolve/resolver.js';
import { Reverser } from '../reverse/reverser.js';
import { internalsOf, type SomeRouter } from '../router.js';
import { Row } from '../table/row.js';
import { linkPrefix } from '../url/location.js';
import { LanguagePrefixes } from './language-prefixes.js';
import { METHODS, REDIRECT, type Callable, type Marks } from '../views/marks.js';
import { toCallable } from './look-up.js';

const OPTIONS = [
  'views',
  'use',
  'trailingSlash',
  'mount',
  'chooseLanguage',
  'onError',
  'debug',
  'handler400 to handler599',
];
const ERROR_HANDLER = /^handler[45]\d\d$/;

export class Settings {
  readonly router: SomeRouter;
  readonly resolver: Resolver;
  readonly reverser: Reverser;
  readonly languages: LanguagePrefixes;
  readonly use: readonly Callable[];
  readonly errorViews = new Map<number, Callable>();
  readonly trailingSlash: 'redirect' | 'ignore' | 'strict';
  /** A string is ready to start a link. */
  readonly mount: string | Callable;
  readonly chooseLanguage: boolean | Callable;
  readonly debug: boolean;
  readonly onError: Callable | undefined;
  readonly #views: unknown;
  readonly #namedViews = new Map<unknown, Callable>();
  /** By a row's `use`, which rows share. */
  readonly #chains = new Map<readonly unknown[], readonly Callable[]>();

  constructor(router: SomeRouter, given: unknown) {
    ({ resolver: this.resolver, reverser: this.reverser } = internalsOf(router));
    this.router = router;
    this.languages = new LanguagePrefixes(this.resolver);
    const handlers = isRecord(given) ? Object.keys(given).filter((key) => ERROR_HANDLER.test(key)) : [];
    const options = readOptions(given, [...OPTIONS, ...handlers]);
    const { onError, mount, chooseLanguage } = options;
    if (onError !== undefined && typeof onError !== 'function') {
      refuse(`onError must be a function, not ${show(onError)}`);
    }
    this.onError = onError as Callable | undefined;
    this.debug = readFlag(options.debug, 'debug');
    this.trailingSlash = readChoice(options.trailingSlash, 'trailingSlash', ['redirect', 'ignore', 'strict']);
    this.mount = typeof mount === 'function' ? (mount as Callable) : readMount(mount ?? '');
    this.chooseLanguage =
      typeof chooseLanguage === 'function'
        ? (chooseLanguage as Callable)
        : readFlag(chooseLanguage, 'chooseLanguage, unless a function,');

    this.#views = options.views;
    this.use = this.#chainOf(readUse(options.use));
    for (const row of this.resolver.rows) {
      within(
        () => `the route ${row.pattern}`,
        () => this.#prepare(row),
      );
    }
    for (const key of handlers.filter((each) => options[each] !== undefined)) {
      const view = within(
        () => key,
        () => this.#checked(toCallable(options[key], this.#views, 'view'), undefined),
      );
      this.errorViews.set(Number(key.slice(-3)), view);
    }
  }

  viewOf({ view }: Row): Callable {
    return typeof view === 'function' ? (view as Callable) : (this.#namedViews.get(view) as Callable);
  }

  middlewareOf(row: Row): readonly Callable[] {
    return (this.#chains.size > 0 && this.#chains.get(row.use)) || NONE;
  }

  /** The status whose handler serves this one. */
  handlerFor(status: number): number {
    if (this.errorViews.has(status) || status === 403 || status === 404) return status;
    return status >= 500 ? 500 : 400;
  }

  /** Never throws or rejects. */
  report(error: unknown, request: unknown): void {
    const { onError } = this;
    if (!onError) return console.error(error);
    new Promise((resolve) => resolve(onError(error, request))).catch((failure: unknown) => {
      console.error(new AggregateError([error, failure], 'onError failed while reporting an error'));
    });
  }

  #prepare(row: Row): void {
    const { view, use } = row;
    if (typeof view !== 'function' && !this.#namedViews.has(view)) {
      this.#namedViews.set(view, toCallable(view, this.#views, 'view'));
    }
    this.#checked(this.viewOf(row), row.namespace);
    if (use.length > 0 && !this.#chains.has(use)) this.#chains.set(use, this.#chainOf(use));
  }

  #chainOf(use: readonly unknown[]): Callable[] {
    return use.map((each) => toCallable(each, this.#views, 'middleware'));
  }

  #checked(view: Callable & Marks, currentApp: string | undefined): Callable {
    for (const inner of view[METHODS]?.values() ?? []) this.#checked(inner, currentApp);
    try {
      if (view[REDIRECT] !== undefined) this.reverser.buildersFor(view[REDIRECT], currentApp);
    } catch (error) {
      refuse(`redirectTo(): ${messageOf(error)}`);
    }
    return view;
  }
}

function readMount(mount: unknown): string {
  const prefix = typeof mount === 'string' && !/[?#]|^(?:\w+:)?\/\//.test(mount) ? linkPrefix(mount) : undefined;
  return (
    prefix ?? refuse(`mount must be a plain path such as "/app", or a function of the request, not ${show(mount)}`)
  );
}
