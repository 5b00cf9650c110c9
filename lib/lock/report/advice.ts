// Writes the part of a message that tells the user how to keep their old URLs working. Any code that it suggests has
// first been checked against those URLs.
import { shorten } from '../../input/messages.js';
import { print } from '../../regex/print.js';
import { LANGUAGE_PLACEHOLDER } from '../../table/language-mark.js';
import { marksOf, REDIRECTION } from '../../views/marks.js';
import type { Judge } from '../judge/judge.js';
import { isPage } from '../judge/methods.js';
import { endpointKeyOf, lastSegmentOf } from '../judge/pages.js';
import type { Member } from '../judge/pair.js';
import { pairVariables, variablesOf } from '../judge/variables.js';
import type { Verdict, VerdictOf } from '../judge/verdict.js';
import { aliasFor } from './alias-advice.js';
import type { Story } from './moves.js';
import { redirectFor } from './redirect-advice.js';

/**
 * When endpoints have moved together to a new prefix, the message may suggest an alias for the old one. It is first
 * tried on at most this many of them.
 */
const MOST_TRIED = 50;

type Lost = VerdictOf<'miss' | 'other-page'>;

export function shownPattern(pattern: string): string {
  return pattern.replace(LANGUAGE_PLACEHOLDER, '<language>/');
}

export function shown({ line, pattern }: Member): string {
  return (line.host ?? '') + pattern;
}

export function adviceFor(story: Story, judge: Judge): string {
  const [{ verdict }] = story.members;
  switch (verdict.fate) {
    case 'miss':
    case 'other-page':
      if (verdict.accident) return 'If your logs show such URLs, give them a route of their own.';
      if (judge.pair.bases[0] !== judge.pair.bases[1]) {
        return `The basePath was ${judge.pair.bases.join(', and is now ')}. Redirect the old URLs in front of this router.`;
      }
      return story.move ? adviceForMove(story, story.move, judge) : adviceForPage(verdict, judge);
    case 'dead-end':
    case 'loop':
      return 'Give redirectTo a target, and values, that fit all its URLs.';
    case 'lost-methods':
      return 'Put that back in its byMethod.';
    case 'lost-values':
      return 'Check that the view can do without, or give it that value again.';
    case 'lost-middleware': {
      const guarded = verdict.old.line.methods.filter(({ use }) => use.length > 0).map(({ method }) => method);
      const other = guarded.length > 0 ? `; or in byMethod, if it was only for ${guarded.join(', ')}` : '';
      const isCopy = verdict.old.counterpart !== undefined && verdict.old.counterpart !== verdict.place;
      const doubt = isCopy ? ' The two routes share a name or a view. If they are different pages, accept this.' : '';
      return `Put that back in use, on its entry or on an include around it${other}.${doubt}`;
    }
    case 'changed-meta':
      return `If a guard reads that, check who can reach the page now. If none does, leave it out with ${verdict.changes.map(({ name }) => `--ignore-meta ${name}`).join(' ')}.`;
    case 'redirected':
    case 'sent-away':
      if (verdict.isSlashTwin) {
        return "That is the handler's redirect for a last slash. Under trailingSlash: 'strict' there is none, and these URLs are gone.";
      }
      return story.members.some((each) => dropsPost(each.verdict))
        ? 'Clients repeat a POST there as a GET, unless redirectTo has status: 308.'
        : '';
    case 'unproved':
    case 'shorter-limit':
      return 'Test its URLs yourself.';
  }
}

function dropsPost(verdict: Verdict): boolean {
  const status = 'now' in verdict ? marksOf(verdict.now?.route?.view)[REDIRECTION]?.status : undefined;
  return status !== undefined && status < 307 && verdict.old.line.methods.some(({ method }) => method === 'POST');
}

/**
 * Suggests an alias that makes a moved page's new row, `place`, accept the old path too. Returns `undefined` if an
 * earlier row matches the locked URL and so would still get the request, or if a new row has some of the locked URLs.
 */
function aliasAt(verdict: Lost, place: Member, judge: Judge): ReturnType<typeof aliasFor> {
  const isTooLate = verdict.now !== undefined && verdict.now.row.index < place.row.index;
  return isTooLate || newTakerOf(verdict.old, judge) ? undefined : aliasFor(verdict.old, place, judge);
}

/**
 * Returns a new or changed row that has some of the locked URLs now. An alias or a redirect for those would take them
 * from it. A row that was there before, such as a catch-all, never had them and loses nothing.
 */
function newTakerOf(old: Member, judge: Judge): Member | undefined {
  const isNew = (now: Member): boolean =>
    !now.counterpart && !judge.pages.pastOf(now).some(({ paths }) => paths === now.paths);
  return judge
    .verdictsOn(old)
    .flatMap((each) => (each.fate === 'other-page' && !each.accident && each.now === each.page ? each.page : []))
    .find(isNew);
}

/** Shows how a row's variables, or else its whole regex, have changed. */
function patternsInWords(old: Member, place: Member): string {
  const changed = pairVariables(variablesOf(old), variablesOf(place))
    .map(([from, to], at) => ({
      name: to.name ?? `group ${at + 1}`,
      had: print(from.group.body),
      has: print(to.group.body),
      to,
    }))
    .filter(({ had, has }) => had !== has)
    .map(({ name, had, to }) => `${name} was ${shorten(had)}, and is now ${shorten(to.group.source)}`);
  const [had, has] = [old, place].map(({ line }) => shorten(line.pathTest.regex));
  if (changed.length > 0) return `: ${changed.join('; ')}`;
  return had === has ? '' : `: its regex was ${had}, and is now ${has}`;
}

function adviceForMove({ members }: Story, { from, to, places }: NonNullable<Story['move']>, judge: Judge): string {
  const [first, ...others] = members
    .slice(0, MOST_TRIED)
    .map(({ verdict }, at) => aliasAt(verdict as Lost, places[at], judge));
  const moved = `What was under ${shownPattern(from)} is now under ${shownPattern(to)}.`;
  if (!first?.isInclude || others.some((each) => each?.elements !== first.elements)) {
    const verdict = members[0].verdict as Lost;
    return `${moved} Each old pattern needs a redirect of its own. For the first: ${redirectInWords(verdict, places[0], judge)}`;
  }
  const entry = to.endsWith(`/${first.replaces}`) ? 'that prefix' : `the include at ${first.replaces}`;
  return `${moved} To keep the old URLs, write ${entry} as urlSugar(${first.elements}, …, { canonical: true }).`;
}

function adviceForPage(verdict: Lost, judge: Judge): string {
  const { old, now } = verdict;
  const places = judge.pages.placesOf(judge.pages.endOf(old));
  const overlapping = places.find((place) => old.neighbours.includes(place));

  if (verdict.fate === 'other-page') {
    if (now !== verdict.page) return 'If that is not meant, change the redirect, or the route that takes its link.';
    const comesFirst = old.counterpart ?? (overlapping && verdict.page.row.index < overlapping.row.index);
    // Suppose that `help/billing/` has taken a URL from `help/<slug>/`. We do not advise a redirect here. It would have
    // to go above `help/billing/` in the table, and would make that route unreachable.
    if (comesFirst || judge.ordinary.areAllIn(verdict.page, old.row)) {
      return 'If that is not meant, narrow the other route or give it another path.';
    }
  }
  if (overlapping && judge.keepsAny(old)) {
    return `Its route was narrowed${patternsInWords(old, overlapping)}. Widen ${shown(overlapping)} again, or add a route for the URLs that it no longer takes.`;
  }
  const place = newPlaceOf(old, places, judge);
  if (!place) return 'Restore the route, or keep its pattern with a redirectTo for the page that replaces it.';
  const [textOfOld, textOfPlace] = [old, place].map(
    ({ line, pattern }) => line.host + pattern.replace(/<[^<>]*>/g, ''),
  );
  if (textOfOld === textOfPlace) {
    return `Its route now takes other values${patternsInWords(old, place)}. Widen it again, or add a route for the old ones.`;
  }

  const isNew = !judge.pages.pastOf(place).some(({ regex }) => regex === place.regex);
  const where = `${isPage(old.line) ? 'It' : 'Its target'} is ${isNew ? 'now' : 'still'} at ${shown(place)}.`;
  const alias = isNew && isPage(old.line) ? aliasAt(verdict, place, judge) : undefined;
  if (alias) {
    const entry = alias.isInclude ? `the include at ${alias.replaces}` : 'its entry';
    return `${where} To keep the old URLs, write ${entry} as urlSugar(${alias.elements}, …, { canonical: true }).`;
  }
  return `${where} ${redirectInWords(verdict, place, judge)}`;
}

function redirectInWords({ old, now, text }: Lost, place: Member, judge: Judge): string {
  const taker = newTakerOf(old, judge);
  if (taker && now) {
    return `A redirect for the old URLs would take them from ${shown(taker)}. Give that route another path, or let its view redirect those that it does not know.`;
  }
  const redirect = redirectFor(old, text, place, judge);
  if ('obstacle' in redirect) {
    return `A redirectTo needs a kwargs function that works its values out: ${redirect.obstacle}.`;
  }
  const start = place.line.name === undefined ? 'Give the new route a name, and keep' : 'Keep';
  const order = now ? `, before ${shown(now)},` : taker ? ', as the last route,' : '';
  const meta = old.line.meta.length > 0 ? " Give that entry the page's meta." : '';
  const use = !isPage(old.line) && old.line.use.length > 0 ? ' Keep its middleware.' : '';
  return `${start} the old pattern${order} with ${redirect.code}.${meta}${use}`;
}

/**
 * Picks the row of `places` that is the best redirect target for a locked row's URLs. Returns `undefined` if equally
 * good rows belong to different endpoints, because the choice would then be a guess.
 */
function newPlaceOf(old: Member, places: readonly Member[], { pages }: Judge): Member | undefined {
  const blanksIn = ({ pattern }: Member): number => pattern.split('<').length;
  const preferences = [
    ({ language }: Member): boolean => language === old.language,
    (place: Member): boolean => !pages.pastOf(place).some(({ regex }) => regex === place.regex),
    ({ line }: Member): boolean => !line.isAlias,
    (place: Member): boolean => blanksIn(place) === blanksIn(old),
    (place: Member): boolean => lastSegmentOf(place) === lastSegmentOf(old),
  ];
  const best = preferences.reduce(
    (left, isPreferred) => (left.some(isPreferred) ? left.filter(isPreferred) : left),
    places,
  );
  return new Set(best.map(endpointKeyOf)).size === 1 ? best[0] : undefined;
}
