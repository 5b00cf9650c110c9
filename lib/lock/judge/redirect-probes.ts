// A redirect may work for only some of its URLs. For example, a redirect from `old/<slug:s>/` to `new/<int:s>/` works
// for `/old/7/` but fails for `/old/abc/`. This file finds the subsets of a redirect's URLs that may fail or end on the
// wrong page, so that one example from each subset can be tested.
import { redirectFault } from '../../check/redirects.js';
import { endpointId, type Row } from '../../table/row.js';
import { literal, type Node } from '../../regex/tree.js';
import type { Reverser } from '../../reverse/reverser.js';
import { redirectOf } from '../../views/marks.js';
import { methodsIn } from './methods.js';
import type { Member, Pair } from './pair.js';
import { pairVariables, variablesOf } from './variables.js';
import { withGroupBodies } from './variants.js';

const MOST_TARGET_ROWS = 16;
/** A chain of redirects is followed for at most this many steps. */
const MOST_PROVED_HOPS = 3;

/** A subset of a row's URLs: those that match all the rows in `within`, and none of those in `without`. */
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

  /**
   * Returns the rows that one of today's rows may redirect to, or `[]` if it is no redirect. A target can have several,
   * such as `news/` and `news/<page>/`.
   */
  targetsOf({ route, line }: Member): Member[] {
    if (!route) return [];
    const targets = methodsIn(line).flatMap((method) => {
      const redirect = redirectOf(route.view, method);
      if (!redirect || redirect.isAbsolute) return [];
      if (method === 'GET' ? line.isBroken : redirectFault(route, this.#reverser, method)) return [];
      const language = redirect.language ?? route.language;
      return this.#reverser
        .buildersFor(redirect.target, route.namespace)
        .flatMap((builder) => builder.formsIn(builder.speaks(language) ? language : undefined))
        .slice(0, MOST_TARGET_ROWS)
        .map(({ row }) => this.#pair.today[row.index]);
    });
    return [...new Set(targets)];
  }

  /**
   * Returns true if nothing has changed at a redirect's destination since the lock file was written. The target's rows
   * must be unchanged, and so must the earlier rows that may match the same URLs. For example, a newly added `c/new/`
   * could catch a redirected request that was meant for `c/<slug>/`.
   */
  leadsAsBefore(now: Member, hopsLeft = MOST_PROVED_HOPS): boolean {
    return this.targetsOf(now).every(
      (target) =>
        target.counterpart?.pattern === target.pattern &&
        this.#pair.before(target).every(({ counterpart }) => counterpart) &&
        (hopsLeft === 0 || this.leadsAsBefore(target, hopsLeft - 1)),
    );
  }

  /**
   * Lists the sets of URLs for which a redirect might fail or land on the wrong page. For example, a redirect to
   * `new/<int:pk>/` fails if the ID is not a number. This is expensive, so it must be called inside `Prover.attempt`,
   * which limits its steps and memory.
   */
  subsetsOf(now: Member, hopsLeft = MOST_PROVED_HOPS): Subset[] {
    return this.targetsOf(now)
      .filter(({ isCheckable }) => isCheckable)
      .flatMap((target) => [...this.#unfitFor(now, target), ...this.#divertedFrom(now, target, hopsLeft)]);
  }

  /**
   * Returns the subsets of a redirect's URLs that have a value which the target does not accept. For example, a
   * redirect from `old/<slug:s>/` to `new/<int:s>/` fails for `/old/abc/`.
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
   * Returns the subsets of a redirect's URLs that end on the wrong page, because an earlier row shadows the target. For
   * example, a redirect from `old/<s>/` to `c/<s>/` sends `/old/new/` to `/c/new/`. If there is an earlier row
   * `c/new/`, it answers that request instead of the target.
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
          isCheckable && !line.passes && endpointId(route as Row) !== endpointId(target.route as Row),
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
