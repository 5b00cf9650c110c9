import { show } from '../input/messages.js';
import { Row } from '../table/row.js';
import type { FindingKind } from '../types/entries.js';
import type { Route } from '../types/router.js';

export interface Finding {
  readonly kind: FindingKind;
  readonly severity: 'error' | 'warning' | 'info';
  readonly route: Route;
  /** The row that takes its paths, or hides its name. */
  readonly other?: Route;
  /** An encoded path that shows it; an absolute URL where the host matters. */
  readonly example?: string;
  /** What is wrong, and what to change. */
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

/** For sorting: errors first. */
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

/** Whether the entry of one of these rows accepts this kind of finding. */
export function isAllowed(kind: FindingKind, ...rows: (Route | undefined)[]): boolean {
  return rows.some((row) => (row as Row | undefined)?.endpoint.scopeOptions.allow.includes(kind));
}
