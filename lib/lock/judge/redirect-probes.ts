// Splits the URLs of a `redirectTo` into subsets that may end in different places, so that each subset gets its own
// probe.
import { entryId, type Row } from '../../table/row.js';
import { literal, type Node } from '../../regex/tree.js';
import type { Reverser } from '../../reverse/reverser.js';
import { redirectOf } from '../../views/marks.js';
import type { Member, Pair } from './pair.js';
import { pairVariables, variablesOf } from './variables.js';
import { withGroupBodies } from './variants.js';

const MOST_TARGET_ROWS = 16;
/** A chain of redirects is followed for at most this many steps. */
const MOST_HOPS = 3;

/** A subset of a row's URLs: those that match all the rows in `within`, and none of the rows in `without`. */
export interface Subset {
  readonly within: readonly Row[];
  readonly without: readonly Row[];
}

export class RedirectProbes {
  readonly #pair: Pair;
  readonly #reverser: Reverser;

  constructor(pair: Pair, reverser: Reverser) {
    this.#pair = pair;
    this.#reverser = reverser;
  }

  /** Returns the rows that one of today's rows may redirect to. Any other row has none. */
  targetsOf({ route, line }: Member): Member[] {
    const redirect = redirectOf(route?.view);
    if (!redirect || redirect.isAbsolute || line.isBroken) return [];
    const language = redirect.language ?? route?.language;
    return this.#reverser
      .buildersFor(redirect.target, route?.namespace)
      .flatMap((builder) => builder.formsIn(builder.speaks(language) ? language : undefined))
      .slice(0, MOST_TARGET_ROWS)
      .map(({ row }) => this.#pair.today[row.index]);
  }

  /** Tells whether a redirect's targets, and all the rows that could come before them, are as the lock has them. */
  leadsAsBefore(now: Member, hopsLeft = MOST_HOPS): boolean {
    return this.targetsOf(now).every(
      (target) =>
        target.counterpart?.pattern === target.pattern &&
        this.#pair.before(target).every(({ counterpart }) => counterpart) &&
        (hopsLeft === 0 || this.leadsAsBefore(target, hopsLeft - 1)),
    );
  }

  /** Lists the subsets of a redirect's URLs that need a probe each. Call it only inside the prover's `attempt`. */
  subsetsOf(now: Member, hopsLeft = MOST_HOPS): Subset[] {
    return this.targetsOf(now)
      .filter(({ isCheckable }) => isCheckable)
      .flatMap((target) => [...this.#unfitFor(now, target), ...this.#divertedFrom(now, target, hopsLeft)]);
  }

  /**
   * Returns the subsets of URLs with a value that the target refuses. For a redirect from `<slug:s>` to `<int:s>`, the
   * value `a` is one.
   */
  #unfitFor(now: Member, target: Member): Subset[] {
    const targets = variablesOf(target);
    return variablesOf(now).flatMap(({ name, group }) => {
      const namesakes = targets.filter((each) => name !== undefined && each.name === name);
      return (namesakes.length > 0 ? namesakes : targets).map((each) => ({
        within: [],
        without: [withGroupBodies(now.row, new Map([[group.id, each.group.body]]))],
      }));
    });
  }

  /**
   * Returns the subsets of URLs whose new link is taken by a row before the target, as `c/new/` takes `/c/new/` from
   * `c/<slug:s>/`.
   */
  #divertedFrom(now: Member, target: Member, hopsLeft: number): Subset[] {
    const { prover } = this.#pair;
    const pairs = pairVariables(variablesOf(now), variablesOf(target));
    if (pairs.length === 0) return [];
    const links = withGroupBodies(target.row, new Map(pairs.map(([from, to]) => [to.group.id, from.group.body])));
    const rivals = this.#pair
      .before(target)
      .filter(
        ({ route, isCheckable, line }) =>
          isCheckable && !line.passes && entryId(route as Row) !== entryId(target.route as Row),
      );
    const subsets = [
      ...rivals.map(({ row }) => ({ within: [row], without: [] })),
      ...(hopsLeft > 0 ? this.subsetsOf(target, hopsLeft - 1) : []),
    ];
    return subsets.flatMap(({ within, without }) => {
      const link = prover.search([target.row, links, ...within], () => false, without);
      if (link === undefined) return [];
      const texts = prover.subjects.textsOf(target.row, link);
      const values = pairs.map(([from, to]): [symbol, Node] => [from.group.id, literal(texts[to.place] ?? '')]);
      return { within: [withGroupBodies(now.row, new Map(values))], without: [] };
    });
  }
}
