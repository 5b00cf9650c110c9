// The second of the two passes that build the table. It takes the entries that `outline.ts` has validated, and creates
// the ordered rows and the tree of namespaces.
import { addNamespace } from '../define/namespace.js';
import { EMPTY_PART, IGNORED_END, type Part } from '../define/part.js';
import { refuseDoubledSlash } from '../define/path.js';
import { PatternPool } from '../define/pattern-pool.js';
import {
  NO_SCOPE_OPTIONS,
  type HostPattern,
  type Leaf,
  type Outline,
  type CheckedScopeOptions,
} from '../define/reading.js';
import { remember } from '../maps.js';
import { literal } from '../regex/tree.js';
import { outline } from './outline.js';
import { patternOfParts, Row, type Endpoint, type Host, type Namespace, type Site } from './row.js';

export interface Table {
  readonly rows: readonly Row[];
  /**
   * The miss rows. A miss row is an extra row, outside `rows`, that leads a miss to the `errorView` of an include or a
   * `host`. It matches every path under the prefix: an include at `api/` gets `/api/…`. The handlers search these when
   * no route answers. A nested include's comes before its parent's, so the innermost `errorView` wins.
   */
  readonly misses: readonly Row[];
  readonly hosts: readonly Host[];
  readonly root: Namespace;
}

/**
 * Holds the objects that `buildTable` has created for one site. That function visits a site once for each language, and
 * for each expansion of the includes around it. It reuses these objects, so that `/en/about/` and `/it/about/` belong
 * to the same endpoint.
 */
interface Deployment {
  readonly site: Site;
  readonly endpoints: Endpoint[];
  readonly inner: Deployment[];
}

const ANY_REST: Part = { ...EMPTY_PART, nodes: [IGNORED_END], pattern: '…' };
const ANY_SEGMENTS: Part = { ...EMPTY_PART, nodes: [literal('/'), IGNORED_END], pattern: '/…' };

export function buildTable(entries: unknown, patterns: PatternPool): Table {
  const rows: Row[] = [];
  const misses: Row[] = [];
  const hosts = new Map<HostPattern, Host>();

  const walk = (list: Outline, here: Deployment, outer: readonly Part[], language: string | undefined): void => {
    const { site } = here;
    list.entries.forEach((entry, at) => {
      if (entry.rowCount === 0) return;
      const parts = typeof entry.parts === 'function' ? entry.parts() : entry.parts;
      if ('view' in entry) {
        const endpoint = (here.endpoints[at] ??= addEndpoint(site, entry));
        for (const part of parts) {
          const row = new Row(rows.length, endpoint, join(outer, part), entry.view, language);
          rows.push(row);
          // To save memory, the first row goes into a new array of length 1. `push` on an empty array would reserve
          // room for many rows, and most endpoints have only one.
          if (endpoint.rows.length === 0) endpoint.rows = [row];
          else endpoint.rows.push(row);
        }
      } else {
        const { host, translations, namespace } = entry;
        const inner = (here.inner[at] ??= deploy({
          outer: site,
          depth: site.depth + 1,
          namespace: namespace ? addNamespace(site.namespace, namespace.instance, namespace.appName) : site.namespace,
          defaultLanguage: translations?.[0].language ?? site.defaultLanguage,
          scopeOptions: mergeScopeOptions(site.scopeOptions, entry.scopeOptions),
          host: host ? remember(hosts, host, () => ({ ...host, index: hosts.size })) : site.host,
          hostDepth: host ? site.depth : site.hostDepth,
        }));
        parts.forEach((part, place) => {
          const prefix = join(outer, part);
          const firstInside = rows.length;
          walk((translations?.[place] ?? entry).inner, inner, prefix, translations?.[place].language ?? language);
          if (entry.scopeOptions.errorView === undefined) return;
          const endpoint: Endpoint = {
            name: undefined,
            site: inner.site,
            scopeOptions: inner.site.scopeOptions,
            rows: [],
          };
          const rest = restBelow(prefix, rows.slice(firstInside));
          endpoint.rows.push(new Row(misses.length, endpoint, [...prefix, rest], undefined, language));
          misses.push(endpoint.rows[0]);
        });
      }
    });
  };

  const root: Namespace = { endpoints: [] };
  walk(
    outline(entries, patterns),
    deploy({ depth: 0, namespace: root, scopeOptions: NO_SCOPE_OPTIONS, hostDepth: 0 }),
    [],
    undefined,
  );
  return { rows, misses, hosts: [...hosts.values()], root };
}

/**
 * Returns the last part of a miss row. A prefix such as `admin` ends its segment if no row inside goes on with that
 * segment, and `/administrators` is then not below it.
 */
function restBelow(prefix: readonly Part[], inside: readonly Row[]): Part {
  const lead = patternOfParts([...prefix, ANY_REST]).slice(0, -ANY_REST.pattern.length);
  const endsSegment = inside.length > 0 && inside.every(({ pattern }) => `${pattern}/`.startsWith(`${lead}/`));
  return endsSegment && !lead.endsWith('/') ? ANY_SEGMENTS : ANY_REST;
}

function deploy(site: Site): Deployment {
  return { site, endpoints: [], inner: [] };
}

function join(outer: readonly Part[], part: Part): Part[] {
  refuseDoubledSlash(outer, part);
  return outer.concat([part]);
}

function mergeScopeOptions(outer: CheckedScopeOptions, own: CheckedScopeOptions): CheckedScopeOptions {
  if (own === NO_SCOPE_OPTIONS) return outer;
  return {
    use: Object.freeze([...outer.use, ...own.use]),
    allow: [...outer.allow, ...own.allow],
    meta: own.meta ? Object.freeze({ ...outer.meta, ...own.meta }) : outer.meta,
    errorView: own.errorView ?? outer.errorView,
    canonical: own.canonical ?? outer.canonical,
  };
}

function addEndpoint(site: Site, { name, scopeOptions }: Leaf): Endpoint {
  const endpoint = { name, site, scopeOptions: mergeScopeOptions(site.scopeOptions, scopeOptions), rows: [] };
  site.namespace.endpoints.push(endpoint);
  return endpoint;
}
