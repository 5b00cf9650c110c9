import { NoReverseMatch } from '../errors/classes.js';
import { show, showAll } from '../errors/messages.js';
import type { Kwargs } from '../resolve/layout.js';
import { Resolver } from '../resolve/resolver.js';
import { NONE, type Endpoint, type Namespace } from '../table/row.js';
import type { ReverseOptions } from '../types/router.js';
import { encodeFragment, encodeQuery } from '../url/query.js';
import { explainArgs, explainKwargs } from './bind.js';
import { findEndpoints } from './names.js';
import { Reversible } from './reversible.js';
import { Shortcut } from './shortcut.js';
import { Refusal } from './values.js';

const OPTIONS = ['query', 'fragment', 'currentApp', 'language'];
const MOST_PATTERNS_SHOWN = 8;

export class Reverser {
  readonly #root: Namespace;
  readonly #resolver: Resolver;
  readonly #reversibles = new Map<Endpoint, Reversible>();
  /** Only what was found is kept, so the table bounds its size. */
  readonly #candidates = new Map<unknown, readonly Reversible[]>();
  /** For the same names and views, a way straight to the first form that would be tried. */
  readonly #shortcuts = new Map<unknown, Shortcut | undefined>();

  constructor(root: Namespace, resolver: Resolver) {
    this.#root = root;
    this.#resolver = resolver;
  }

  reverse(wanted: unknown, values: unknown, options: ReverseOptions | undefined | null): string {
    if (options === undefined || options === null) return this.#path(wanted, values, undefined, undefined);
    for (const key in options) {
      if (!OPTIONS.includes(key) && options[key as keyof ReverseOptions] !== undefined) {
        throw new NoReverseMatch(`unknown option ${show(key)}; the options of reverse are ${OPTIONS.join(', ')}`);
      }
    }
    const path = this.#path(wanted, values, options.currentApp || undefined, options.language ?? undefined);
    return path + encodeQuery(options.query) + encodeFragment(options.fragment);
  }

  reversibleOf(endpoint: Endpoint): Reversible {
    const reversible = this.#reversibles.get(endpoint) ?? new Reversible(endpoint, this.#resolver);
    this.#reversibles.set(endpoint, reversible);
    return reversible;
  }

  #path(wanted: unknown, given: unknown, currentApp: string | undefined, language: string | undefined): string {
    const isUsual =
      language === undefined && (given === undefined || (typeof given === 'object' && !Array.isArray(given)));
    const shortcut = isUsual && !isRelative(wanted, currentApp) ? this.#shortcuts.get(wanted) : undefined;
    return shortcut?.fromKwargs(given as Kwargs | undefined) ?? this.#search(wanted, given, currentApp, language);
  }

  #search(wanted: unknown, given: unknown, currentApp: string | undefined, language: string | undefined): string {
    const candidates = this.#find(wanted, currentApp);
    const values = given ?? NONE;
    if (typeof values !== 'object') {
      throw new NoReverseMatch(
        `no URL for ${show(wanted)}: pass its values as an object or an array, not ${show(values)}`,
      );
    }
    const keys = values === NONE ? NONE : Array.isArray(values) ? undefined : Object.keys(values);
    let refusal: Refusal | undefined;
    for (let at = 0; at < candidates.length; at++) {
      const result = keys
        ? candidates[at].withKwargs(values as Kwargs, keys, language)
        : candidates[at].withArgs(values as unknown[], language);
      if (typeof result === 'string') return result;
      refusal ??= result;
    }
    throw failure(wanted, candidates, values, keys, language, refusal);
  }

  #find(wanted: unknown, currentApp: string | undefined): readonly Reversible[] {
    const isFixed = !isRelative(wanted, currentApp);
    let candidates = isFixed ? this.#candidates.get(wanted) : undefined;
    if (!candidates) {
      candidates = findEndpoints(this.#root, wanted, currentApp).map((endpoint) => this.reversibleOf(endpoint));
      if (isFixed) {
        this.#candidates.set(wanted, candidates);
        this.#shortcuts.set(wanted, candidates[0].firstShortcut);
      }
    }
    return candidates;
  }
}

/** Whether `currentApp` may change what the name means. */
function isRelative(wanted: unknown, currentApp: string | undefined): boolean {
  return currentApp !== undefined && typeof wanted === 'string' && wanted.includes(':');
}

function failure(
  wanted: unknown,
  candidates: readonly Reversible[],
  values: object,
  keys: readonly string[] | undefined,
  language: string | undefined,
  refusal: Refusal | undefined,
): NoReverseMatch {
  const forms = candidates.flatMap((candidate) => candidate.formsIn(language));
  const rows = forms.length > 0 ? forms.map(({ row }) => row) : candidates.flatMap(({ endpoint }) => endpoint.rows);
  const languages = new Set(rows.map((row) => row.language));

  let cause: string;
  if (refusal) cause = refusal.explain();
  else if (forms.length > 0) {
    cause = keys ? explainKwargs(forms, values as Kwargs, keys) : explainArgs(forms, values as unknown[]);
  } else if (language === undefined || languages.has(language) || languages.has(undefined)) {
    cause = 'no path can be written for its regex';
  } else cause = `it has no language ${show(language)}, only ${showAll(languages)}`;

  const patterns = [...new Set(rows.map(({ pattern }) => pattern))];
  const others = patterns.length > MOST_PATTERNS_SHOWN ? ` and ${patterns.length - MOST_PATTERNS_SHOWN} more` : '';
  return new NoReverseMatch(
    `no URL for ${show(wanted)}: ${cause}. Tried ${patterns.slice(0, MOST_PATTERNS_SHOWN).join(', ')}${others}`,
  );
}
