// Works out which of today's rows are the same page as a locked row, even if its path or name has changed.
import { MOST_HOPS } from '../../check/journey.js';
import { groupBy, once, remember } from '../../maps.js';
import type { Line } from '../file/line.js';
import { isPage, redirectIn } from './methods.js';
import type { OrdinaryUrls } from './ordinary.js';
import type { Member, Pair } from './pair.js';

export function viewsOf({ view, methods }: Line): string[] {
  return [view, ...methods.map((each) => each.view)].filter((each) => typeof each === 'string');
}

function shareView(a: Line, b: Line): boolean {
  return viewsOf(a).some((view) => viewsOf(b).includes(view));
}

export function shareNameOrView(a: Line, b: Line): boolean {
  return (a.name !== undefined && a.name === b.name) || shareView(a, b);
}

/** Caches the results of `endpointKeyOf`. It is a `WeakMap`, so each result is freed together with its `Line`. */
const endpointKeys = new WeakMap<Line, string>();

/** Returns a key that all the rows of one endpoint share. It needs only the line, so it works for locked rows too. */
export function endpointKeyOf({ line }: Member): string {
  return remember(endpointKeys, line, () => JSON.stringify([line.host, line.entry, line.name, line.view]));
}

/** Returns true if a line has neither a name nor a view with a name, so that only its path tells which page it is. */
export function isNameless(line: Line): boolean {
  return line.name === undefined && line.redirect === undefined && viewsOf(line).length === 0;
}

function pageKeyOf(member: Member): string {
  return member.line.name ?? endpointKeyOf(member);
}

export function lastSegmentOf({ pattern }: { readonly pattern: string }): string | undefined {
  return pattern.split('/').findLast(Boolean);
}

/** Finds rows by page, name, regex or view. One `Directory` holds the locked rows, and another today's. */
class Directory {
  readonly byPage: ReadonlyMap<string, Member[]>;
  readonly byName: ReadonlyMap<string, Member[]>;
  readonly byRegex: ReadonlyMap<string, Member[]>;
  readonly #byView = new Map<string, Member[]>();

  constructor(members: readonly Member[]) {
    this.byPage = groupBy(members, pageKeyOf);
    this.byName = groupBy(members, ({ line }) => line.name);
    this.byRegex = groupBy(members, ({ regex }) => regex);
    for (const member of members) {
      for (const view of new Set(viewsOf(member.line))) remember(this.#byView, view, () => []).push(member);
    }
  }

  withView(view: string): readonly Member[] {
    return this.#byView.get(view) ?? [];
  }

  /**
   * Returns the rows that have this name, apart from redirects. A user who removes a page may leave a redirect under
   * its name, and that redirect must not be taken as a sign that the page still exists.
   */
  pagesNamed(name: string | undefined): Member[] {
    return (name === undefined ? [] : (this.byName.get(name) ?? [])).filter(({ line }) => isPage(line));
  }
}

export class Pages {
  readonly #ordinary: OrdinaryUrls;
  // The two directories are built on first use, because most edits to the table affect no locked URL.
  readonly #locked: () => Directory;
  readonly #today: () => Directory;
  readonly #places = once(() => this.#findPlaces());
  readonly #lockedRowsOf = once(() => {
    const lockedRows = new Map<string, Member[]>();
    for (const [key, rows] of this.#locked().byPage) {
      for (const todayKey of new Set(this.#places().get(key)?.map(pageKeyOf))) {
        lockedRows.set(todayKey, rows.concat(lockedRows.get(todayKey) ?? []));
      }
    }
    return lockedRows;
  });
  /** Caches whether a locked row and one of today's match the same URLs, once for each pair that was compared. */
  readonly #haveSameUrls = new Map<string, boolean>();

  constructor(pair: Pair, ordinary: OrdinaryUrls) {
    this.#ordinary = ordinary;
    this.#locked = once(() => new Directory(pair.locked));
    this.#today = once(() => new Directory(pair.today));
  }

  /** Given a locked row, returns all the locked rows of its page, such as its translations. */
  lockedRowsOf(old: Member): readonly Member[] {
    return this.#locked().byPage.get(pageKeyOf(old)) as Member[];
  }

  /** Given a locked row, returns today's rows of its page, or `[]` if the page was removed. */
  placesOf(old: Member): readonly Member[] {
    return this.#places().get(pageKeyOf(old)) ?? [];
  }

  /** Given one of today's rows, returns the locked rows of its page in its language, or `[]` if the page is new. */
  pastOf(now: Member): Member[] {
    return (this.#lockedRowsOf().get(pageKeyOf(now)) ?? []).filter(
      ({ language }) => language === undefined || now.language === undefined || language === now.language,
    );
  }

  /** Given a locked redirect, returns the locked rows of its target. */
  targetsOf({ line }: Member, method: string): readonly Member[] {
    const redirect = redirectIn(line, method);
    if (redirect === undefined) return [];
    const { byName } = this.#locked();
    // A redirect may name its target by the app, as in `polls:index`, while the lock has it by its instance, as
    // `eu-polls:index`. So if no row has the exact name, every row whose name ends in `:index` counts as the target.
    const suffix = redirect.slice(redirect.lastIndexOf(':'));
    const inNamespace = (): Member[] => [...byName].flatMap(([name, rows]) => (name.endsWith(suffix) ? rows : []));
    return byName.get(redirect) ?? (suffix[0] === ':' ? inNamespace() : this.#locked().withView(redirect));
  }

  /**
   * Follows the redirects recorded in the lock file, starting at `old`, and returns the row at which they end. If `old`
   * is a page for that method, or for any if none is given, it is returned itself.
   */
  endOf(old: Member, method = isPage(old.line) ? undefined : 'GET'): Member {
    if (method === undefined) return old;
    let end = old;
    for (let hops = 0; hops < MOST_HOPS && this.targetsOf(end, method).length > 0; hops++) {
      [end] = this.targetsOf(end, method);
    }
    return end;
  }

  isSame(old: Member, now: Member): boolean {
    if (old.counterpart === now) return true;
    if (shareNameOrView(old.line, now.line)) return !this.#areSwapped(old, now);
    if (old.counterpart || this.#isElsewhere(old)) return false;
    if (old.regex === now.regex) return true;
    return remember(
      this.#haveSameUrls,
      `${old.row.index} ${now.row.index}`,
      () =>
        this.#ordinary.samplesOf(old).length > 0 &&
        this.#ordinary.areAllIn(old, now.row) &&
        this.#ordinary.areAllIn(now, old.row),
    );
  }

  /**
   * Returns true if one existing page has taken over the path of another. For example, `/legal/` was the route `terms`.
   * Now `terms` has moved away, and `privacy` has moved to `/legal/`. If they share a view, this could otherwise be
   * mistaken for renaming `terms` to `privacy`.
   */
  #areSwapped(old: Member, now: Member): boolean {
    if (old.line.name === now.line.name || old.regex !== now.regex) return false;
    const [today, locked] = [this.#today().pagesNamed(old.line.name), this.#locked().pagesNamed(now.line.name)];
    return [today, locked].every((rows) => rows.length > 0 && rows.every(({ regex }) => regex !== old.regex));
  }

  #isElsewhere({ line }: Member): boolean {
    const today = this.#today();
    return today.pagesNamed(line.name).length > 0 || viewsOf(line).some((view) => today.withView(view).length > 0);
  }

  /**
   * Works out which of today's rows each locked page has become. Pages are paired by name first. Those that are left
   * are then paired by weaker evidence, such as the same view or the same regex.
   */
  #findPlaces(): Map<string, readonly Member[]> {
    const [locked, today] = [this.#locked(), this.#today()];
    const places = new Map<string, readonly Member[]>();
    const claimed = new Set<string>();
    const findBy = (evidenceOf: (rows: readonly Member[]) => readonly Member[]): void => {
      const found = new Set<string>();
      for (const [key, rows] of locked.byPage) {
        if (places.has(key)) continue;
        const keys = [...new Set(evidenceOf(rows).map(pageKeyOf))].filter((each) => !claimed.has(each));
        const isRedirect = ({ line }: Member): boolean => !isPage(line);
        const all = keys.flatMap((each) => today.byPage.get(each) as Member[]);
        const kept = rows.every(isRedirect) ? all : all.filter((now) => !isRedirect(now));
        if (kept.length > 0) places.set(key, kept);
        for (const now of kept) found.add(pageKeyOf(now));
      }
      for (const key of found) claimed.add(key);
    };
    const withRegexOf = (old: Member): Member[] => today.byRegex.get(old.regex) ?? [];

    findBy(([{ line }]) => today.pagesNamed(line.name).slice(0, 1));
    findBy((rows) =>
      rows.flatMap((old) => old.counterpart ?? withRegexOf(old).filter(({ line }) => shareView(old.line, line))),
    );
    // Next, each locked page that is left is paired with today's rows that have the same view. If several locked pages
    // share a view, the last path segment must match too. So `legal/terms/` is paired with `info/terms/`, and not with
    // `info/privacy/`.
    const byEnding = once(() =>
      groupBy([...today.byPage.values()].flat(), (now) => `${viewsOf(now.line)[0]} ${lastSegmentOf(now.line)}`),
    );
    findBy(([old]) =>
      viewsOf(old.line).flatMap((view) =>
        locked.withView(view).every((other) => pageKeyOf(other) === pageKeyOf(old))
          ? today.withView(view)
          : (byEnding().get(`${view} ${lastSegmentOf(old.line)}`) ?? []),
      ),
    );
    findBy((rows) => rows.flatMap(withRegexOf));
    return places;
  }
}
