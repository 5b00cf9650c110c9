// What has become of each locked row's URLs.
import { follow, type Journey } from '../check/journey.js';
import { OverBudget } from '../check/witness.js';
import { show, showAll } from '../errors/messages.js';
import { groupBy, remember } from '../maps.js';
import type { Internals } from '../router.js';
import { Row } from '../table/row.js';
import { lostMethods, lostMiddleware, shareNameOrView } from './pages.js';
import { Pair, type Member } from './pair.js';
import { Prober } from './probes.js';

export interface Verdict {
  readonly kind: 'gone' | 'taken' | 'unguarded' | 'moved' | 'unchecked';
  readonly old: Member;
  /** Today's row for the example. */
  readonly now?: Member | undefined;
  /** Where the example ends up. */
  readonly page?: Member | undefined;
  readonly example?: string;
  /** What more there is to say than the kind does. */
  readonly cause?: string;
}

const DOUBTS = {
  regex:
    'its regex, or that of a changed row that resembles it, has a backreference or a lookaround that cannot be analysed',
  converter: "a converter's parse decides which of its paths match",
  budget: 'the analysis reached its budget',
};

export class Judge {
  readonly #pair: Pair;
  readonly #table: Internals;
  readonly #prober: Prober;
  readonly #keeps = new Map<string, boolean>();
  #byPage: Map<string, Member[]> | undefined;

  constructor(pair: Pair, table: Internals) {
    this.#pair = pair;
    this.#table = table;
    this.#prober = new Prober(pair, table);
  }

  verdictsOn(old: Member): Verdict[] {
    // Its visitors got a miss already.
    if (old.line.flags.includes('broken')) return [];
    const { texts, doubt } = this.#prober.probesOf(old);
    const verdicts = texts.flatMap((text) => this.#judge(old, text));
    const isMoot = doubt === 'converter' && verdicts.some(({ kind }) => kind === 'gone');
    return doubt && !isMoot ? [...verdicts, { kind: 'unchecked', old, cause: DOUBTS[doubt] }] : verdicts;
  }

  /** Whether any URL of the row's page still leads to that page. In doubt, it is taken to. */
  keepsAny(old: Member): boolean {
    const key = pageKeyOf(old);
    const alike = (this.#byPage ??= groupBy(this.#pair.locked, pageKeyOf)).get(key) as Member[];
    return remember(this.#keeps, key, () => alike.some((each) => this.#keepsOwn(each)));
  }

  #keepsOwn(old: Member): boolean {
    const { texts, doubt } = this.#prober.probesOf(old);
    const leadsToPage = (text: string): boolean =>
      this.#judge(old, text).every(({ kind, page }) => kind !== 'taken' && (kind !== 'gone' || page));
    return doubt !== undefined || this.#prober.staysWithTwin(old) || texts.some(leadsToPage);
  }

  #judge(old: Member, text: string): Verdict[] {
    const { today, prover } = this.#pair;
    const example = prover.subjects.urlOf(text);
    const memberOf = ({ index }: Row): Member => today[index];
    const journey = follow(this.#table, example, (row) => shareNameOrView(old.line, memberOf(row).line));
    const hops = journey.hops.map(memberOf);
    const page = journey.page && memberOf(journey.page);
    const now = hops.at(0) ?? page;
    const verdict = (kind: Verdict['kind'], cause?: string): Verdict => ({
      kind,
      old,
      now,
      page,
      example,
      ...(cause && { cause }),
    });

    // A redirect that it already was may have refused this value before too.
    const isAsBefore =
      now !== undefined &&
      old.line.redirect !== undefined &&
      now.line.redirect === old.line.redirect &&
      !now.line.flags.includes('broken');
    if (journey.end === 'miss' || journey.end === 'loop') {
      return isAsBefore && journey.end === 'miss' ? [] : [verdict('gone', now && deadEnd(journey))];
    }
    const isSame =
      isAsBefore || !page || (old.line.redirect !== undefined && hops.length > 0) || this.#isSamePage(old, page);
    if (!isSame) return [verdict('taken')];

    const way = [...hops, ...(page ? [page] : [])].map(({ line }) => line);
    const methods = [...new Set(way.flatMap((line) => lostMethods(old.line, line)))];
    const use = page ? lostMiddleware(old.line, way) : [];
    const wasSent =
      old.line.flags.includes('canonical') &&
      now?.line.flags.includes('canonical') &&
      now.regex === old.regex &&
      (old.line.flags.includes('alias') || !now.line.flags.includes('alias'));
    const named = use.filter((each) => each !== null);
    const lost = [showAll(named), use.length > named.length && `${use.length - named.length} without a name`]
      .filter(Boolean)
      .join(' and ');
    return [
      ...(methods.length > 0 ? [verdict('gone', `has lost ${methods.join(', ')}`)] : []),
      ...(use.length > 0 ? [verdict('unguarded', lost)] : []),
      ...(hops.length > 0 && !isAsBefore && !wasSent
        ? [verdict('moved', page ? undefined : show(hops.at(-1)?.line.redirect))]
        : []),
    ];
  }

  /** A regex may be spelled otherwise, or have other names, unless the locked row itself is still there. */
  #isSamePage(old: Member, now: Member): boolean {
    if (shareNameOrView(old.line, now.line) || (old.regex === now.regex && old.pattern === now.pattern)) return true;
    if (old.twin) return false;
    if (old.regex === now.regex) return true;
    const { prover } = this.#pair;
    const pairs = [
      [old.row, now.row],
      [now.row, old.row],
    ];
    try {
      prover.renew(0);
      return now.isCheckable && pairs.every(([outer, inner]) => prover.contain([outer], inner, { lineBreaks: true }));
    } catch (error) {
      if (error instanceof OverBudget) return false;
      throw error;
    }
  }
}

function deadEnd({ end, reason }: Journey): string {
  return end === 'loop'
    ? 'now gets redirects that never end'
    : `now gets a redirect that leads nowhere${reason ? ` (${reason})` : ''}`;
}

export function entryKeyOf({ line }: Member): string {
  return JSON.stringify([line.host?.pattern, line.entry, line.name, line.view]);
}

function pageKeyOf(member: Member): string {
  return member.line.name ?? entryKeyOf(member);
}
