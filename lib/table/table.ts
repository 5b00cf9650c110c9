// The second pass: an outline as ordered rows, and the namespaces that lead to them.
import { show } from '../errors/messages.js';
import { refuse } from '../errors/options.js';
import { outline, partsOf, type Branch, type Leaf, type Outline } from './outline.js';
import { Patterns } from './patterns.js';
import {
  NO_TERMS,
  qualify,
  Row,
  type Endpoint,
  type Host,
  type Namespace,
  type Part,
  type Site,
  type Terms,
} from './row.js';

export interface Table {
  readonly rows: readonly Row[];
  readonly hosts: readonly Host[];
  readonly root: Namespace;
}

/** An include is walked once for each of its expansions and languages, and each walk must find the same of these. */
interface Deployment {
  readonly site: Site;
  readonly endpoints: Endpoint[];
  readonly inner: Deployment[];
}

export function buildTable(entries: unknown, patterns: Patterns): Table {
  const rows: Row[] = [];
  const hosts = new Map<Branch['host'], Host>();

  const hostOf = (given: NonNullable<Branch['host']>): Host => {
    const { pattern, part } = given;
    const host = hosts.get(given) ?? { index: hosts.size, pattern, parts: [part], nodes: part.nodes };
    hosts.set(given, host);
    return host;
  };

  const walk = (list: Outline, here: Deployment, outer: readonly Part[], language: string | undefined): void => {
    const { site } = here;
    list.entries.forEach((entry, at) => {
      if (entry.rowCount === 0) return;
      if (entry.type === 'leaf') {
        const endpoint = (here.endpoints[at] ??= addEndpoint(site, entry));
        for (const part of partsOf(entry)) {
          const row = new Row(rows.length, endpoint, joined(outer, part), entry.view, language);
          rows.push(row);
          // Most endpoints have one row, and an array that has been pushed to keeps room for many.
          if (endpoint.rows.length === 0) endpoint.rows = [row];
          else endpoint.rows.push(row);
        }
      } else if (entry.type === 'branch') {
        const inner = (here.inner[at] ??= deploy(site, {
          namespace: enter(site.namespace, entry),
          terms: addTerms(site.terms, entry.terms),
          ...(entry.host && { host: hostOf(entry.host), hostDepth: site.depth }),
        }));
        for (const part of partsOf(entry)) walk(entry.inner, inner, joined(outer, part), language);
      } else {
        const inner = (here.inner[at] ??= deploy(site, { defaultLanguage: entry.versions[0].language }));
        for (const version of entry.versions) walk(version.inner, inner, [...outer, version.part], version.language);
      }
    });
  };

  const root: Namespace = {
    path: undefined,
    appPath: undefined,
    instance: undefined,
    appName: undefined,
    children: [],
    endpoints: [],
  };
  const top = {
    outer: undefined,
    depth: 0,
    namespace: root,
    defaultLanguage: undefined,
    terms: NO_TERMS,
    host: undefined,
    hostDepth: 0,
  };
  walk(outline(entries, patterns), { site: top, endpoints: [], inner: [] }, [], undefined);
  return { rows, hosts: [...hosts.values()], root };
}

function deploy(outer: Site, changes: Partial<Site>): Deployment {
  return { site: { ...outer, outer, depth: outer.depth + 1, ...changes }, endpoints: [], inner: [] };
}

/** Only here is it known what stands before a `path` that starts with a slash. */
function joined(outer: readonly Part[], part: Part): Part[] {
  if (part.syntax === 'path' && part.pattern[0] === '/') {
    const before = outer.reduce((text, each) => text + each.pattern + (each.endsInExtension ? '/' : ''), '/');
    if (before.endsWith('/')) {
      refuse(`path(${show(part.pattern)}) would give ${show(before + part.pattern)}; drop its leading slash`);
    }
  }
  return outer.concat([part]);
}

function addTerms(outer: Terms, own: Terms): Terms {
  if (own === NO_TERMS) return outer;
  return { use: Object.freeze([...outer.use, ...own.use]), allow: [...outer.allow, ...own.allow] };
}

function addEndpoint(site: Site, { name, terms }: Leaf): Endpoint {
  const endpoint = { name, site, terms: addTerms(site.terms, terms), rows: [] };
  site.namespace.endpoints.push(endpoint);
  return endpoint;
}

function enter(outer: Namespace, { instance, appName }: Branch): Namespace {
  if (instance === undefined) return outer;
  const appPath = appName === undefined ? outer.appPath : qualify(outer.appPath, appName);
  const namespace = { path: qualify(outer.path, instance), appPath, instance, appName, children: [], endpoints: [] };
  outer.children.push(namespace);
  return namespace;
}
