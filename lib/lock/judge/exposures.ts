// Follows a guard to wherever its page is today. `judge.ts` asks about the locked URLs, and this file about the new
// ones.
import { groupBy, once, remember } from '../../maps.js';
import { versionHolds } from '../file/fields.js';
import type { Known, Line } from '../file/line.js';
import type { Judge } from './judge.js';
import { changedMeta, lostMiddleware, missingMiddleware } from './losses.js';
import { handlingOf, isPage, methodsIn } from './methods.js';
import { isNameless, lastSegmentOf, shareNameOrView, viewsOf } from './pages.js';
import type { Member, Pair } from './pair.js';
import type { Exposure, GuardFate } from './verdict.js';

/** A guard that `place` lacks. It counts only if `place` has a URL at which the lock does not have the page. */
interface Suspicion {
  readonly fate: GuardFate;
  readonly old: Member;
  /** Set if the page is known only by this view, for this method. */
  readonly served?: Served;
}

/** Finds the locked pages that can be reached at a new path without a guard that they had. */
export function exposuresIn(judge: Judge): Exposure[] {
  const { pair, pages, prober } = judge;
  if (!pair.members.some(({ line }) => isGuarded(line))) return [];
  const locked = pair.locked.filter(({ line }) => isPage(line));
  const changed = pair.today.filter(({ line, counterpart }) => !counterpart && isPage(line));
  // A name and a view may lead to different locked rows. One of them is enough to show what a row lacks.
  const blamed = new Map<Member, Member>();
  const suspicions = [
    ...afterMoves(locked, changed, judge),
    ...byName(locked, changed, pair),
    ...byView(locked, changed, pair),
  ];
  return suspicions.flatMap(({ fate, old, served }) => {
    const now = fate.place;
    if ((blamed.get(now) ?? old) !== old) return [];
    const hasPage = (other: Member): boolean =>
      served
        ? handlingOf(other.line, served.method)?.view === served.view
        : other === old || (shareNameOrView(other.line, now.line) && pages.isSame(other, now));
    const { texts, doubt } = prober.newPathOf(now, hasPage);
    // A row with the locked row's own regex has no new path, even where the search could not show that.
    const hasNewPath = texts.length > 0 || (doubt !== undefined && old.paths !== now.paths);
    // A row that earlier ones hide gets its turn if their views pass, which the lock cannot see.
    const isHidden = (): boolean => doubt === undefined && prober.newPathOf(now, () => false).texts.length === 0;
    if (!hasNewPath && !isHidden()) return [];
    blamed.set(now, old);
    return { ...fate, old, now, text: texts.at(0) };
  });
}

/** A guard is middleware, or a `meta` that middleware may read. */
function isGuarded({ use, methods, meta }: Line): boolean {
  return use.length > 0 || meta.length > 0 || methods.some((each) => each.use.length > 0);
}

function lossAt(place: Member, old: Member, { strings }: Pair): Suspicion | undefined {
  const methods = methodsIn(old.line.methods.length > 0 ? old.line : place.line);
  const asPage = methods.filter((method) => handlingOf(old.line, method)?.redirect === undefined);
  const middleware = lostMiddleware(old.line, [place.line], asPage, strings);
  return middleware.length > 0 ? { fate: { fate: 'lost-middleware', middleware, place }, old } : undefined;
}

/** Returns the first loss if there is one for each of `all`. One without a loss explains the others. */
function ifEach<Item>(all: Iterable<Item>, lossOf: (item: Item) => Suspicion | undefined): Suspicion[] {
  let first: Suspicion | undefined;
  for (const item of all) {
    const loss = lossOf(item);
    if (!loss) return [];
    first ??= loss;
  }
  return first ? [first] : [];
}

/** A page that has left its path must keep its guards at one of its new places. */
function afterMoves(locked: readonly Member[], changed: readonly Member[], { pair, pages }: Judge): Suspicion[] {
  // A page that cannot be told by its name or its view may be any new page that resembles it.
  const lookalikes = once(() => {
    const byLook = new Map<string, Member[]>();
    for (const now of changed.filter((each) => pages.pastOf(each).length === 0)) {
      for (const look of looksOf(now.line).flatMap((view) => [view, `${view} ${lastSegmentOf(now.line)}`])) {
        remember(byLook, look, () => []).push(now);
      }
    }
    return byLook;
  });
  const guessesFor = ({ line }: Member): Member[] =>
    looksOf(line).flatMap((view) => lookalikes().get(`${view} ${lastSegmentOf(line)}`) ?? lookalikes().get(view) ?? []);

  return locked.flatMap((old) => {
    const known = old.counterpart ? [old.counterpart] : pages.placesOf(old);
    if (known.some(({ regex }) => regex === old.regex)) return [];
    const places = known.filter(({ counterpart }) => !counterpart);
    const metaAt = (place: Member): Suspicion | undefined => {
      const changes = versionHolds(pair.version, 'meta') ? changedMeta(old.line, place.line) : [];
      return changes.length > 0 ? { fate: { fate: 'changed-meta', changes, place }, old } : undefined;
    };
    const lostAt = ifEach(known.length > 0 ? places : guessesFor(old), (place) => lossAt(place, old, pair));
    return [...lostAt, ...ifEach(places, metaAt)];
  });
}

function looksOf(line: Line): string[] {
  return isNameless(line) ? [''] : viewsOf(line);
}

/** A new row must have the middleware of one of the locked rows with its name. */
function byName(locked: readonly Member[], changed: readonly Member[], pair: Pair): Suspicion[] {
  const distinct = firstOfEach(locked, ({ line }) => [line.name, line.use, line.methods]);
  const namesakes = groupBy(distinct, ({ line }) => line.name);
  return changed.flatMap((place) =>
    ifEach(namesakes.get(place.line.name as string) ?? [], (old) => lossAt(place, old, pair)),
  );
}

/** One view of a row, for one method. */
interface Served {
  readonly member: Member;
  readonly method: string;
  readonly view: string;
  readonly use: readonly Known[];
}

function servedBy(member: Member, methods: Iterable<string>): Served[] {
  // Every `staticFiles` has a view of the same name, whatever folder it serves.
  if (member.line.passes) return [];
  return [...methods].flatMap((method) => {
    const { view, use = [] } = handlingOf(member.line, method) ?? {};
    return view === undefined ? [] : { member, method, view, use };
  });
}

/** Each view of a new row must have the middleware of one of the locked rows with that view. */
function byView(locked: readonly Member[], changed: readonly Member[], pair: Pair): Suspicion[] {
  const methods = new Set([...locked, ...changed].flatMap(({ line }) => methodsIn(line)));
  const all = locked.flatMap((old) => servedBy(old, methods));
  const had = groupBy(
    firstOfEach(all, ({ method, view, use }) => [method, view, use]),
    ({ view }) => view,
  );
  return changed
    .flatMap((place) => servedBy(place, methods))
    .flatMap((served) => {
      // One view may serve GET to all, and POST only behind a guard.
      const ofView = had.get(served.view) ?? [];
      const ofMethod = ofView.filter(({ method }) => method === served.method);
      return ifEach(ofMethod.length > 0 ? ofMethod : ofView, ({ member: old, use }) => {
        const middleware = missingMiddleware(use, [served.use], pair.strings);
        if (middleware.length === 0) return undefined;
        return { fate: { fate: 'lost-middleware', middleware, place: served.member }, old, served };
      });
    });
}

/** Keeps one of the items that are alike, so that thousands of rows with one name or view are compared only once. */
function firstOfEach<Item>(items: readonly Item[], likenessOf: (item: Item) => unknown): Item[] {
  return Array.from(groupBy(items, (item) => JSON.stringify(likenessOf(item))).values(), ([first]) => first);
}
