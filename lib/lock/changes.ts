import { rankOf } from '../check/finding.js';
import { show } from '../input/messages.js';
import { internalsOf, type Internals, type SomeRouter } from '../router.js';
import { VERSION } from './file/fields.js';
import { readIgnoredKeys, type LockOptions } from './file/ignored-meta.js';
import { lockFor, withoutMeta, type Lock } from './file/lock.js';
import { printLock } from './file/print.js';
import { readLock } from './file/read.js';
import { exposuresIn } from './judge/exposures.js';
import { Judge } from './judge/judge.js';
import { Pair } from './judge/pair.js';
import type { Verdict } from './judge/verdict.js';
import { foldByCause } from './report/causes.js';
import { foldByEndpoint } from './report/fold.js';
import { changeOf, type Change } from './report/message.js';
import { storiesOf, type Story } from './report/moves.js';

/**
 * Returns the text of a lock file, without the keys of `meta` in the option `ignoreMeta`.
 *
 * @param router A router from `createRouter`.
 * @param options The keys to leave out, with all below them.
 * @throws {TypeError} If the first argument is not a router, or an option is wrong.
 * @example
 * const router = createRouter([path('about/', 'pages.about', { meta: { title: 'About' } })]);
 * lockOf(router, { ignoreMeta: ['title'] }).includes('title'); // => false
 */
export function lockOf(router: SomeRouter, options: LockOptions | undefined): string;
/**
 * Returns the text of a lock file, which records the URLs that a router answers.
 *
 * @param router A router from `createRouter`.
 * @throws {TypeError} If the argument is not a router.
 * @example
 * lockOf(createRouter([path('about/', 'pages.about')])).includes('/about/ view=pages.about'); // => true
 */
export function lockOf(router: SomeRouter): string;
export function lockOf(router: SomeRouter, options?: LockOptions): string {
  return printLock(lockFor(internalsOf(router), VERSION, readIgnoredKeys(options)));
}

/**
 * Compares a lock file with the current table, and lists what has happened to the URLs that it records. Errors come
 * first, and the list is empty if nothing has changed.
 *
 * @param text The text of a lock file, as `lockOf` or `urls-sugar lock` wrote it.
 * @param router The current router.
 * @param options In `ignoreMeta`, keys of `meta` that are not judged, even if the file has them.
 * @throws {SyntaxError} If the text is not a valid lock file. The message gives the line number.
 * @example
 * const lock = lockOf(createRouter([path('about/', 'pages.about')]));
 * changesSince(lock, createRouter([]))[0].kind; // => 'gone'
 */
export function changesSince(text: string, router: SomeRouter, options?: LockOptions): Change[] {
  if (typeof text !== 'string') throw new TypeError(`changesSince() takes the text of a lock first, not ${show(text)}`);
  return compare(text, router, options).changes;
}

export interface Comparison {
  /** The format version of the old lock file. */
  readonly version: number;
  /**
   * True if the old lock file is up to date. A file in an older format counts as up to date if the table, written in
   * that older format, gives the same contents.
   */
  readonly isFresh: boolean;
  /** True if the old lock file has keys that are now ignored. They do not make it stale. */
  readonly hasIgnoredMeta: boolean;
  readonly changes: Change[];
  /** The text of a new lock file for today's table. */
  readonly text: string;
}

export function compare(oldText: string, router: SomeRouter, options: LockOptions | undefined): Comparison {
  const table = internalsOf(router);
  const ignored = readIgnoredKeys(options);
  const latest = lockFor(table, VERSION, ignored);
  const text = printLock(latest);
  if (oldText === text) return { version: VERSION, isFresh: true, hasIgnoredMeta: false, changes: [], text };

  const read = readLock(oldText);
  const old = withoutMeta(read, ignored);
  const { version } = old;
  const now = version === VERSION ? latest : lockFor(table, version, ignored);
  // Both texts are normalised, because an editor may have saved the file in another Unicode normalisation form.
  const isFresh = printLock(old).normalize() === (now === latest ? text : printLock(now)).normalize();
  const hasIgnoredMeta = old !== read && printLock(old) !== printLock(read);
  return { version, isFresh, hasIgnoredMeta, changes: isFresh ? [] : changesBetween(old, now, table), text };
}

function changesBetween(old: Lock, now: Lock, table: Internals): Change[] {
  const pair = new Pair(old, now, table.resolver);
  const judge = new Judge(pair, table);
  const verdicts: Verdict[] = pair.locked.flatMap((member) => judge.verdictsOn(member));
  for (const exposure of exposuresIn(judge)) verdicts.push(exposure);
  if (now.maxPathLength < old.maxPathLength && pair.locked.length > 0) {
    verdicts.push({ fate: 'shorter-limit', old: pair.locked[0], maxPathLength: now.maxPathLength });
  }
  return foldByCause(withoutSideEffects(storiesOf(foldByEndpoint(verdicts, judge), judge)), judge)
    .map((story) => changeOf(story, judge))
    .toSorted((a, b) => rankOf(a) - rankOf(b));
}

/**
 * Drops warnings that are only a side effect of a renamed prefix. Suppose that `tickets/` is renamed to `cases/`. That
 * is reported once. It would be noise to warn as well that a catch-all route no longer gets `/cases/1/`.
 */
function withoutSideEffects(stories: readonly Story[]): Story[] {
  const moved = new Set(stories.flatMap(({ move }) => move?.places.map(({ line }) => line) ?? []));
  return stories.filter(
    ({ move, members: [{ verdict, severity }] }) =>
      move || severity === 'error' || verdict.fate !== 'other-page' || !moved.has(verdict.page.line),
  );
}
