// Works out which of today's rows is the same page as a locked row, even if it has moved or been renamed.
import { groupBy, once, remember } from '../../maps.js';
import type { Line } from '../file/line.js';
import type { OrdinaryUrls } from './ordinary.js';
import type { Member, Pair } from './pair.js';

/** A browser follows no more redirects than this. */
const MOST_HOPS = 20;

export function viewsOf({ view, methods }: Line): string[] {
  return [view, ...methods.map((each) => each.view)].filter((each) => typeof each === 'string');
}

function shareView(a: Line, b: Line): boolean {
  return viewsOf(a).some((view) => viewsOf(b).includes(view));
}

export function shareNameOrView(a: Line, b: Line): boolean {
  return (a.name !== undefined && a.name === b.name) || shareView(a, b);
}

/** This cache holds one key for each line that is still in use. */
const entryKeys = new WeakMap<Line, string>();

/** Returns a key that is the same for all the rows of one entry, in all its languages and expansions. */
export function entryKeyOf({ line }: Member): string {
  return remember(entryKeys, line, () => JSON.stringify([line.host, line.entry, line.name, line.view]));
}

function pageKeyOf(member: Member): string {
  return member.line.name ?? entryKeyOf(member);
}

function lastSegmentOf({ line }: Member): string | undefined {
  return line.pattern.split('/').findLast(Boolean);
}

/** Indexes the rows of one table by name, view and the like, so that a row of the other table can find its match. */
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

  /** Returns the rows with this name, without any redirect that has kept the name of the page it replaced. */
  pagesNamed(name: string | undefined): Member[] {
    return (name === undefined ? [] : (this.byName.get(name) ?? [])).filter(({ line }) => line.redirect === undefined);
  }
}

export class Pages {
  readonly #ordinary: OrdinaryUrls;
  // The two directories are built on first use, because most changes to a table leave no URL to judge.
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
  /** Caches whether two rows have the same URLs, for each pair that the prover was asked about. */
  readonly #haveSameUrls = new Map<string, boolean>();

  constructor(pair: Pair, ordinary: OrdinaryUrls) {
    this.#ordinary = ordinary;
    this.#locked = once(() => new Directory(pair.locked));
    this.#today = once(() => new Directory(pair.today));
  }

  /** Returns all the locked rows of the page that a locked row belongs to. */
  lockedRowsOf(old: Member): readonly Member[] {
    return this.#locked().byPage.get(pageKeyOf(old)) as Member[];
  }

  /** Returns today's rows for the page of a locked row, wherever they are now. */
  placesOf(old: Member): readonly Member[] {
    return this.#places().get(pageKeyOf(old)) ?? [];
  }

  /** Returns the locked rows of one of today's pages, in its language. A new page has none. */
  pastOf(now: Member): Member[] {
    return (this.#lockedRowsOf().get(pageKeyOf(now)) ?? []).filter(
      ({ language }) => language === undefined || now.language === undefined || language === now.language,
    );
  }

  /** Returns the locked rows that a locked redirect named as its target. */
  targetsOf({ line: { redirect } }: Member): readonly Member[] {
    if (redirect === undefined) return [];
    const { byName } = this.#locked();
    // A redirect may name its target by app, as in `polls:index`, while the lock has `eu-polls:index`. So the last part
    // of the name is tried too.
    const suffix = redirect.slice(redirect.lastIndexOf(':'));
    const inNamespace = (): Member[] => [...byName].flatMap(([name, rows]) => (name.endsWith(suffix) ? rows : []));
    return byName.get(redirect) ?? (suffix[0] === ':' ? inNamespace() : this.#locked().withView(redirect));
  }

  /** Returns the locked page on which a locked row's URLs ended. That is the row itself, unless it was a redirect. */
  endOf(old: Member): Member {
    let end = old;
    for (let hops = 0; hops < MOST_HOPS && this.targetsOf(end).length > 0; hops++) [end] = this.targetsOf(end);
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
   * Returns true if one named page has moved onto the path of another. They count as two pages even if they share a
   * generic view.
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
   * Finds where each locked page is in today's table. The surest evidence is used first, and each of today's pages is
   * matched only once.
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
        const isRedirect = ({ line }: Member): boolean => line.redirect !== undefined;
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
    // Several pages may share a generic view. Such a view identifies a page only together with the last segment of its
    // path.
    const byEnding = once(() =>
      groupBy([...today.byPage.values()].flat(), (now) => `${viewsOf(now.line)[0]} ${lastSegmentOf(now)}`),
    );
    findBy(([old]) =>
      viewsOf(old.line).flatMap((view) =>
        locked.withView(view).every((other) => pageKeyOf(other) === pageKeyOf(old))
          ? today.withView(view)
          : (byEnding().get(`${view} ${lastSegmentOf(old)}`) ?? []),
      ),
    );
    findBy((rows) => rows.flatMap(withRegexOf));
    return places;
  }
}
