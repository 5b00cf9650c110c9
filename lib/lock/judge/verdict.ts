// Declares the `Verdict` types. A verdict says what today's router does with a locked URL.
import type { Known } from '../file/line.js';
import type { Doubt } from './probes.js';
import type { LostValue, MetaChange } from './losses.js';
import type { Accident } from './ordinary.js';
import type { Member } from './pair.js';

/**
 * What happens when a locked URL is requested from today's router. `page` is the row that finally answers, after any
 * redirects. `place` is the row that now has the locked page.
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

/** The fate of one locked URL. `old` is the locked row that used to answer it. */
export type UrlVerdict = Fate & {
  readonly old: Member;
  /** The URL as a subject (`check/subjects.ts`), such as `u/7/` or `a.test/u/7/`. */
  readonly text: string;
  /** Today's row for the URL, before any redirect is followed. It is `undefined` if none matches. */
  readonly now: Member | undefined;
  /** The cause, if the locked row matched this URL only by accident. */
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
