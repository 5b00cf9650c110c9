// One call of `reverse`. What it learns of its values lives only as long as it does.
import type { Capture } from '../define/part.js';
import { remember } from '../maps.js';
import type { Kwargs } from '../resolve/layout.js';
import type { Endpoint } from '../table/row.js';
import type { Slot } from './forms.js';
import { spell, type Refusal, type Spelled } from './values.js';

export const NO_VALUES = {};

/** On an array of positional values: those that go by name. `redirectTo` passes on a match that has both. */
export const WITH_KWARGS = Symbol.for('urls-sugar.kwargs');

/** The request that a link is written for. */
export interface Visit {
  readonly currentApp: string | undefined;
  readonly language: string | undefined;
  /** Encoded; it goes before every path. */
  readonly mount: string;
  /** The builders of one name in groups, those of the request's host first. */
  rank<Each extends { endpoint: Endpoint }>(builders: readonly Each[]): readonly (readonly Each[])[];
  /** How many parts, from the outermost on, the request's row and this endpoint have in common. */
  sharedDepth(endpoint: Endpoint): number;
  /** What the request's own URL has in a slot of those parts: a text, or those of a list's items. */
  lend(slot: Slot, endpoint: Endpoint): string | string[] | undefined;
  /** What stands before the path of a link to that host. */
  leadTo(hostname: string): string;
}

export class Call {
  readonly kwargs: Kwargs;
  /** They fill the slots that get no value by name. */
  readonly args: (readonly unknown[] & { [WITH_KWARGS]?: Kwargs }) | undefined;
  /** The first. It is put into words only if nothing takes the call. */
  refusal: Refusal | undefined = undefined;
  #spelled: Map<Capture, Map<unknown, Spelled>> | undefined = undefined;

  constructor(
    values: object,
    readonly visit: Visit | undefined,
  ) {
    this.args = Array.isArray(values) ? values : undefined;
    this.kwargs = this.args ? (this.args[WITH_KWARGS] ?? NO_VALUES) : (values as Kwargs);
  }

  get hasSpelled(): boolean {
    return this.#spelled !== undefined;
  }

  /** A value is judged once, however many forms and entries have its variable. */
  spell(capture: Capture, value: unknown): Spelled {
    const known = remember((this.#spelled ??= new Map()), capture, () => new Map<unknown, Spelled>());
    return remember(known, value, () => spell(capture, value));
  }

  refuse(refusal: Refusal): undefined {
    this.refusal ??= refusal;
    return undefined;
  }
}
