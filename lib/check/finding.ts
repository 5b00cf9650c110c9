import { show } from '../input/messages.js';
import { Row } from '../table/row.js';
import type { FindingKind } from '../types/entries.js';
import type { Route } from '../types/router.js';

/** One mistake that `check` has found in a table. */
export interface Finding {
  /**
   * The sort of mistake, such as `'unreachable'`. To silence that sort of finding for one route, give the route the
   * option `allow: ['unreachable']`.
   */
  readonly kind: FindingKind;
  /** Only an `error` makes `urls-sugar check` fail. */
  readonly severity: 'error' | 'warning' | 'info';
  /** The row that has the mistake, as it appears in `router.routes`. */
  readonly route: Route;
  /**
   * The second row involved, if any. For example, it may be an earlier row that matches paths meant for `route`, or a
   * row with the same name that `reverse` picks instead of `route`.
   */
  readonly other?: Route;
  /** A percent-encoded path that shows the mistake, such as `/u/new/`. If the host matters, it is an absolute URL. */
  readonly example?: string;
  /** Says what is wrong, and what to change. */
  readonly message: string;
}

const SEVERITIES = {
  unreachable: 'error',
  ambiguous: 'warning',
  overlap: 'warning',
  'duplicate-name': 'warning',
  suspicious: 'warning',
  unchecked: 'info',
} as const;

/** Returns a number to sort findings by, so that errors come first. */
export function rankOf({ severity }: Pick<Finding, 'severity'>): number {
  return ['error', 'warning', 'info'].indexOf(severity);
}

export function finding(
  kind: Finding['kind'],
  route: Route,
  message: string,
  other?: Route,
  example?: string,
): Finding {
  return {
    kind,
    severity: SEVERITIES[kind],
    route,
    ...(other && { other }),
    ...(example !== undefined && { example }),
    message,
  };
}

export function titleOf({ host = '', pattern, name }: Pick<Route, 'host' | 'pattern' | 'name'>): string {
  return name === undefined ? host + pattern : `${host}${pattern} (${show(name)})`;
}

/**
 * Returns true if the user has silenced this kind of finding for any of these rows. For example, the option
 * `allow: ['overlap']` silences overlaps.
 */
export function isAllowed(kind: FindingKind, ...rows: (Route | undefined)[]): boolean {
  return rows.some((row) => (row as Row | undefined)?.endpoint.scopeOptions.allow.includes(kind));
}
