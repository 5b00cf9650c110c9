// Works out which current route is the same page as a route in the lock file, even if its path or name has changed.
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

/** Caches the results of `entryKeyOf`. It is a `WeakMap`, so each result is freed together with its `Line`. */
const entryKeys = new WeakMap<Line, string>();

/**
 * Returns a key for the route definition that a row came from. One definition can give several rows, such as one for
 * each language, and they all get the same key.
 */
export function entryKeyOf({ line }: Member): string {
  return remember(entryKeys, line, () => JSON.stringify([line.host, line.entry, line.name, line.view]));
}

/** Returns true if a line has neither a name nor a view with a name, so that only its path tells which page it is. */
export function isNameless(line: Line): boolean {
  return line.name === undefined && line.redirect === undefined && viewsOf(line).length === 0;
}

function pageKeyOf(member: Member): string {
  return member.line.name ?? entryKeyOf(member);
}

export function lastSegmentOf({ pattern }: { readonly pattern: string }): string | undefined {
  return pattern.split('/').findLast(Boolean);
}

/**
 * Lookup tables for finding routes by name, regex or view. One `Directory` holds the old routes and another the current
 * ones, so that each old route can be paired with a current one.
 */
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
   * Returns the routes that have this name, apart from redirects. A user who removes a page may leave a redirect under
   * its name, and that redirect must not be taken as a sign that the page still exists.
   */
  pagesNamed(name: string | undefined): Member[] {
    return (name === undefined ? [] : (this.byName.get(name) ?? [])).filter(({ line }) => isPage(line));
  }
}

export class Pages {
  readonly #ordinary: OrdinaryUrls;
  // The two lookup tables, of the lock file's routes and of the current routes, are built on first use. They are often
  // not needed, because most edits to the routes affect no old URL.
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
  /**
   * Caches whether an old route and a current route match the same URLs, with one item for each pair that was compared.
   */
  readonly #haveSameUrls = new Map<string, boolean>();

  constructor(pair: Pair, ordinary: OrdinaryUrls) {
    this.#ordinary = ordinary;
    this.#locked = once(() => new Directory(pair.locked));
    this.#today = once(() => new Directory(pair.today));
  }

  /**
   * Given one URL pattern from the lock file, returns all the patterns that the same page had, such as its
   * translations.
   */
  lockedRowsOf(old: Member): readonly Member[] {
    return this.#locked().byPage.get(pageKeyOf(old)) as Member[];
  }

  /** Given a route from the lock file, returns the current routes that it has become, or `[]` if it was removed. */
  placesOf(old: Member): readonly Member[] {
    return this.#places().get(pageKeyOf(old)) ?? [];
  }

  /**
   * Given a current route, returns the URL patterns that the lock file records for the same page in the same language.
   * The list is empty if the page is new.
   */
  pastOf(now: Member): Member[] {
    return (this.#lockedRowsOf().get(pageKeyOf(now)) ?? []).filter(
      ({ language }) => language === undefined || now.language === undefined || language === now.language,
    );
  }

  /** Given a redirect from the lock file, returns the URL patterns that the file records for the redirect's target. */
  targetsOf({ line }: Member, method: string): readonly Member[] {
    const redirect = redirectIn(line, method);
    if (redirect === undefined) return [];
    const { byName } = this.#locked();
    // One app can be included under several namespaces, such as `eu-polls` and `us-polls`. A redirect may name its
    // target as `polls:index`, using the app's name, while the lock file lists that route as `eu-polls:index`. So if no
    // route has the exact name, every route whose name ends in `:index` counts as the target.
    const suffix = redirect.slice(redirect.lastIndexOf(':'));
    const inNamespace = (): Member[] => [...byName].flatMap(([name, rows]) => (name.endsWith(suffix) ? rows : []));
    return byName.get(redirect) ?? (suffix[0] === ':' ? inNamespace() : this.#locked().withView(redirect));
  }

  /**
   * Follows the redirects recorded in the lock file, starting at `old`, and returns the route at which they end. If
   * `old` is a page for that method, or for any if none is given, it is returned itself.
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
   * Works out which current route each route in the lock file has become. Routes are paired by name first. Those that
   * are still unpaired are then paired by weaker evidence, such as having the same view or the same regex.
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
    // Next, each old route that is still unpaired is paired with the current routes that have the same view. If several
    // old routes share a view, the last path segment must match too. So `legal/terms/` is paired with `info/terms/`,
    // and not with `info/privacy/`.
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
