// A move, or a lone verdict, in words.
import { titleOf } from '../check/finding.js';
import { some } from '../check/fold.js';
import { show } from '../errors/messages.js';
import { groupBy } from '../maps.js';
import type { Route } from '../types/router.js';
import { marksOf, REDIRECTION } from '../views/marks.js';
import { entryKeyOf, type Verdict } from './judge.js';
import { LANGUAGE } from './line.js';
import type { Move } from './moves.js';
import type { Member } from './pair.js';

export interface Change {
  readonly kind: Verdict['kind'];
  readonly severity: 'error' | 'warning' | 'info';
  /** The locked row. */
  readonly before: Pick<Route, 'pattern' | 'name' | 'host' | 'language'>;
  /** Today's row for the example. */
  readonly after?: Route;
  /** An encoded path that the locked row answered; an absolute URL where the host matters. */
  readonly example?: string;
  /** What has changed, and how to keep the URLs. */
  readonly message: string;
}

const SEVERITIES = { gone: 'error', taken: 'warning', unguarded: 'error', moved: 'info', unchecked: 'info' } as const;

/** `isTotal` says that a page which was taken keeps none of its URLs. `alike` are the verdicts that the first stands for. */
export function changeOf(move: Move, isTotal: boolean, alike: readonly Verdict[]): Change {
  const rowCount = new Set(alike.map(({ old }) => old)).size;
  const takers = new Set(alike.map(({ kind, page }) => kind === 'taken' && page?.route?.endpoint)).size;
  const [first, ...others] = Array.from(
    groupBy(move.verdicts, ({ old }) => entryKeyOf(old)).values(),
    ([each]) => each,
  );
  const { kind, old, now, example } = first;
  const before = { pattern: old.pattern, name: old.line.name, host: old.line.host?.pattern, language: old.language };
  const rest =
    others.length > 0
      ? ` The same holds for ${others.length} more ${others.length > 1 ? 'routes' : 'route'} under ${shown(move.from)}: ${some(others.map((each) => shown(each.old.line.pattern)))}.`
      : rowCount > 1
        ? ` The same holds for ${rowCount - 1} more of its languages or expansions.`
        : '';
  return {
    kind,
    severity: isTotal || move.verdicts.some((each) => each.kind === 'gone') ? 'error' : SEVERITIES[kind],
    before,
    ...(now?.route && { after: now.route }),
    ...(example !== undefined && { example }),
    message:
      `${titleOf(before)} ${whatOf(first, isTotal)}${takers > 1 ? ` and ${takers - 1} more routes` : ''}.${rest} ${adviceFor(move)}`.trimEnd(),
  };
}

function whatOf({ kind, now, page, cause }: Verdict, isTotal: boolean): string {
  const title = (member: Member | undefined): string => titleOf(member?.route as Route);
  switch (kind) {
    case 'gone':
      return cause ?? 'had URLs that no route answers now';
    case 'taken':
      return `loses ${isTotal ? 'all its' : 'some'} URLs to ${title(page)}${now === page ? '' : ', by a redirect'}`;
    case 'unguarded':
      return `is now reached without some of its middleware: ${cause}`;
    case 'moved':
      return `now redirects to ${cause ?? title(page)}`;
    case 'unchecked':
      return `was not judged in full: ${cause}`;
  }
}

function shown(prefix = ''): string {
  return prefix.replace(LANGUAGE, '<language>/');
}

function adviceFor({ verdicts, from, to, place }: Move): string {
  const [{ kind, old, now, page, cause }] = verdicts;
  if (kind === 'moved') {
    return verdicts.some(dropsPost) ? 'Clients repeat a POST there as a GET, unless redirectTo has status: 308.' : '';
  }
  if (kind === 'unchecked') return 'Test its URLs yourself.';
  if (kind === 'unguarded') {
    const guarded = old.line.methods.filter(({ use }) => use.length > 0).map(({ method }) => method);
    const other = guarded.length > 0 ? `; or in byMethod, if it was only for ${guarded.join(', ')}` : '';
    return `Put that back in use, on its entry or on an include around it${other}.`;
  }
  if (kind === 'gone' && page) return 'Put that back in its byMethod.';
  if (cause !== undefined) return 'Give redirectTo a target, and values, that fit all its URLs.';
  const name = place?.line.name;
  const redirect = `keep the old pattern with redirectTo(${name === undefined ? "'name'" : show(name)}, { status: 308 })`;
  const alias = from !== undefined && to !== undefined && aliasFor(from, to);
  if (alias) {
    return `What was under ${shown(from)} is now under ${shown(to)}. To keep the old URLs, write that prefix as urlSugar([${alias}], …, { canonical: true }).`;
  }
  if (place && verdicts.length > 1) {
    return `They are now under ${shown(to)}; keep the old prefix as an alias with canonical: true, or give each route a redirectTo.`;
  }
  if (place) return `It is now at ${place.route?.host ?? ''}${place.pattern}; ${redirect}.`;
  return now
    ? 'If that is not meant, narrow the other route or give it another path.'
    : `Restore or widen the route, or ${redirect}.`;
}

function dropsPost({ old, now }: Verdict): boolean {
  const status = marksOf(now?.route?.view)[REDIRECTION]?.status;
  return status !== undefined && status < 307 && old.line.methods.some(({ method }) => method === 'POST');
}

/** Where two prefixes differ in literal segments alone. */
function aliasFor(from: string, to: string): string | undefined {
  const [old, now] = [from, to].map((prefix) => prefix.split('/').slice(0, -1));
  const start = old.findIndex((segment, at) => segment !== now[at]);
  const [oldText, text] = [old, now].map((segments) => segments.slice(start).join('/'));
  return start > 0 && text !== '' && !/[<>{}()…]/.test(oldText + text)
    ? `constant(['${text}', '${oldText}'])`
    : undefined;
}
