import { show } from '../errors/messages.js';
import type { Route } from '../types/router.js';

export interface Finding {
  readonly kind: 'unreachable' | 'ambiguous' | 'overlap' | 'duplicate-name' | 'unchecked';
  readonly severity: 'error' | 'warning' | 'info';
  readonly route: Route;
  /** The row that takes its paths, or hides its name. */
  readonly other?: Route;
  /** An encoded path that shows it. */
  readonly example?: string;
  /** What is wrong, and what to change. */
  readonly message: string;
}

const SEVERITIES = {
  unreachable: 'error',
  ambiguous: 'warning',
  overlap: 'warning',
  'duplicate-name': 'warning',
  unchecked: 'info',
} as const;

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

export function titleOf({ pattern, name }: Route): string {
  return name === undefined ? pattern : `${pattern} (${show(name)})`;
}
