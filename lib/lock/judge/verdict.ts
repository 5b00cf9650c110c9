// Declares the verdicts, which say what has become of a locked URL.
import type { Known } from '../file/line.js';
import type { Doubt } from './probes.js';
import type { MetaChange } from './losses.js';
import type { Accident } from './ordinary.js';
import type { Member } from './pair.js';

/** A fate is what a request for a locked URL meets today. `page` is the row whose view answers after any redirects. */
export type Fate =
  | { readonly fate: 'miss' }
  | { readonly fate: 'dead-end'; readonly reason: string | undefined }
  | { readonly fate: 'loop' }
  | { readonly fate: 'lost-methods'; readonly methods: readonly string[] }
  | { readonly fate: 'other-page'; readonly page: Member }
  | { readonly fate: 'lost-values'; readonly values: readonly string[] }
  | { readonly fate: 'lost-middleware'; readonly middleware: readonly Known[] }
  | { readonly fate: 'changed-meta'; readonly changes: readonly MetaChange[] }
  | { readonly fate: 'redirected'; readonly page: Member }
  | { readonly fate: 'sent-away'; readonly target: string };

/** The fate of one URL of the locked row `old`. */
export type UrlVerdict = Fate & {
  readonly old: Member;
  /** The URL in the form that the prover uses. */
  readonly text: string;
  /** The first of today's rows that the request meets. */
  readonly now: Member | undefined;
  /** Says why the URL matched only by accident, such as a missing `$`. It is `undefined` for an ordinary URL. */
  readonly accident: Accident | undefined;
};

export type Verdict =
  | UrlVerdict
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
