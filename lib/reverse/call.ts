// Holds the state of one call of `reverse`. Everything that is cached about the caller's values is kept here, so it is
// freed when the call ends.
import type { Capture } from '../define/part.js';
import { remember } from '../maps.js';
import type { Kwargs } from '../resolve/kwargs.js';
import type { Endpoint } from '../table/row.js';
import type { Slot } from './forms.js';
import { spell, type Refusal, type Spelled } from './values.js';

export const NO_VALUES = {};

/**
 * `reverse` normally takes either an array of positional values or an object of named ones. To pass both, set
 * `array[WITH_KWARGS] = object`. For example, `redirectTo` does this to forward both kinds of value from the old URL.
 */
export const WITH_KWARGS = Symbol.for('urls-sugar.kwargs');

/**
 * The facts about the current request that `context.reverse` uses. For example, a link written during a request in
 * French is in French by default.
 */
export interface Visit {
  readonly currentApp: string | undefined;
  readonly language: string | undefined;
  /** The mount point, such as `/app`, already percent-encoded. It is prepended to the path of every link. */
  readonly mount: string;
  /**
   * Sorts the builders of one name into groups by priority. `reverse` tries the groups in order, starting with the
   * endpoints on the current request's host.
   */
  rank<Each extends { endpoint: Endpoint }>(builders: readonly Each[]): readonly (readonly Each[])[];
  /**
   * Returns the depth of the innermost site that encloses both `endpoint` and the current request's row. A link to
   * `endpoint` may borrow the request's value for any slot of a lesser depth, such as `org` from an include at
   * `<org>/`.
   */
  sharedDepth(endpoint: Endpoint): number;
  /**
   * Returns the text that a slot has in the current request's URL, so that a link can borrow it. For example, during a
   * request for `/acme/home/` in an include at `<org>/`, it returns `'acme'` for `org`. For a list variable, it returns
   * an array of the items.
   */
  lend(slot: Slot, endpoint: Endpoint): string | string[] | undefined;
  /**
   * Returns the prefix for a link to `hostname`: `''` if that is the current request's host, and otherwise `//hostname`
   * with the request's port.
   */
  leadTo(hostname: string): string;
}

export class Call {
  readonly kwargs: Kwargs;
  /**
   * The positional values, if `reverse` was given an array. If named values were given too, the positional values fill
   * the remaining slots.
   */
  readonly args: (readonly unknown[] & { [WITH_KWARGS]?: Kwargs }) | undefined;
  /** The first refusal of this call. If no endpoint fits, it goes into the error message. */
  refusal: Refusal | undefined = undefined;
  #spelled: Map<Capture, Map<unknown, Spelled>> | undefined = undefined;

  constructor(
    values: object,
    readonly visit: Visit | undefined,
  ) {
    this.args = Array.isArray(values) ? values : undefined;
    this.kwargs = this.args ? (this.args[WITH_KWARGS] ?? NO_VALUES) : (values as Kwargs);
  }

  /**
   * Once this call has checked a value the slow way, its cache makes that the faster way for the other builders too.
   */
  get mayUseShortcut(): boolean {
    return this.#spelled === undefined;
  }

  /** A real call knows its values. `templates/trial.ts` overrides this and `canReadBack` for one that does not. */
  mayBeAbsent(_value: unknown): boolean {
    return false;
  }

  canReadBack(_values: readonly unknown[]): boolean {
    return true;
  }

  /**
   * Checks a value against a variable's pattern, and lists its spellings. The result is cached, because one call of
   * `reverse` may try many endpoints that have the same variable.
   */
  spell(capture: Capture, value: unknown): Spelled {
    const known = remember((this.#spelled ??= new Map()), capture, () => new Map<unknown, Spelled>());
    return remember(known, value, () => spell(capture, value));
  }

  refuse(refusal: Refusal): undefined {
    this.refusal ??= refusal;
    return undefined;
  }
}
