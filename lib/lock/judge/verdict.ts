// Declares the `Verdict` types. A verdict says what the current router does with a URL recorded in the lock file.
import type { Known } from '../file/line.js';
import type { Doubt } from './probes.js';
import type { LostValue, MetaChange } from './losses.js';
import type { Accident } from './ordinary.js';
import type { Member } from './pair.js';

/**
 * What happens when a URL from the lock file is requested from the current router. For example, `miss` means that no
 * route matches the URL. The `page` property is the route that finally answers the request, after any redirects.
 * `place` is the row that now has the locked page.
 */
export type Fate =
  | { readonly fate: 'miss' }
  | { readonly fate: 'dead-end'; readonly reason: string | undefined }
  | { readonly fate: 'loop' }
  | { readonly fate: 'lost-methods'; readonly methods: readonly string[] }
  | { readonly fate: 'other-page'; readonly page: Member }
  | { readonly fate: 'lost-values'; readonly values: readonly LostValue[]; readonly place: Member }
  | { readonly fate: 'lost-middleware'; readonly middleware: readonly Known[]; readonly place: Member }
  | { readonly fate: 'changed-meta'; readonly changes: readonly MetaChange[]; readonly place: Member }
  | { readonly fate: 'redirected'; readonly page: Member }
  | { readonly fate: 'sent-away'; readonly target: string };

/** What the current router does with one old URL. `old` is the route of the lock file that used to answer that URL. */
export type UrlVerdict = Fate & {
  readonly old: Member;
  /**
   * The URL's decoded path without its leading slash, such as `u/7/`. If any route has a host pattern, the host name
   * comes first: `a.test/u/7/`.
   */
  readonly text: string;
  /** The current route that matches the URL, before any redirect is followed. It is `undefined` if none matches. */
  readonly now: Member | undefined;
  /**
   * Set if the old route was probably never meant to match this URL, and gives the cause. For example, `^about/`
   * matches `/about/xyz` only because it has no `$`, so the cause is `'no-end'`.
   */
  readonly accident: Accident | undefined;
  /** True if a row takes the URL only with its last slash added or removed. */
  readonly isSlashTwin: boolean;
  /** The methods that have this fate, if others have another. */
  readonly only: readonly string[] | undefined;
};

export type GuardFate = Extract<Fate, { readonly fate: 'lost-middleware' | 'changed-meta' }>;

/** A locked page has lost a guard at a path that the lock does not have. `text` is such a path, if one was found. */
export type Exposure = GuardFate & {
  readonly old: Member;
  readonly now: Member;
  readonly text: string | undefined;
};

export type Verdict =
  | UrlVerdict
  | Exposure
  | { readonly fate: 'unproved'; readonly old: Member; readonly doubt: Doubt }
  | { readonly fate: 'shorter-limit'; readonly old: Member; readonly maxPathLength: number };

export type VerdictOf<Name extends Verdict['fate']> = Extract<Verdict, { readonly fate: Name }>;

export type ChangeKind = 'gone' | 'taken' | 'unguarded' | 'moved' | 'unchecked';

export const KINDS: Readonly<Record<Verdict['fate'], ChangeKind>> = {
  miss: 'gone',
  'dead-end': 'gone',
  loop: 'gone',
  'lost-methods': 'gone',
  'other-page': 'taken',
  'lost-values': 'taken',
  'lost-middleware': 'unguarded',
  'changed-meta': 'unguarded',
  redirected: 'moved',
  'sent-away': 'moved',
  unproved: 'unchecked',
  'shorter-limit': 'unchecked',
};

export function isAccidental(verdict: Verdict): boolean {
  return 'accident' in verdict && verdict.accident !== undefined;
}
