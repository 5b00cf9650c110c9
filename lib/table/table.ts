// The second pass: an outline as ordered rows, and the namespaces that lead to them.
import { outline, partsOf, type Branch, type Outline } from './outline.js';
import { Patterns } from './patterns.js';
import { qualify, Row, type Endpoint, type Namespace, type Part } from './row.js';

export interface Table {
  readonly rows: readonly Row[];
  readonly root: Namespace;
}

/**
 * One place where a list of entries is deployed. An include is walked once for each of its
 * expansions and languages, and each walk must find the same endpoints and namespaces.
 */
interface Site {
  readonly namespace: Namespace;
  readonly defaultLanguage: string | undefined;
  readonly endpoints: Endpoint[];
  readonly sites: Site[];
}

export function buildTable(entries: unknown, maxPathLength: number): Table {
  const rows: Row[] = [];

  const walk = (list: Outline, site: Site, outer: readonly Part[], language: string | undefined): void => {
    const { namespace, defaultLanguage } = site;
    list.entries.forEach((entry, at) => {
      if (entry.rowCount === 0) return;
      if (entry.type === 'leaf') {
        const endpoint = (site.endpoints[at] ??= addEndpoint(site, entry.name));
        for (const part of partsOf(entry)) {
          const row = new Row(rows.length, endpoint, outer.concat([part]), entry.view, language);
          rows.push(row);
          // Most endpoints have one row, and an array that has been pushed to keeps room for many.
          if (endpoint.rows.length === 0) endpoint.rows = [row];
          else endpoint.rows.push(row);
        }
      } else if (entry.type === 'branch') {
        const inner = (site.sites[at] ??= siteOf(enter(namespace, entry), defaultLanguage));
        for (const part of partsOf(entry)) walk(entry.inner, inner, [...outer, part], language);
      } else {
        const inner = (site.sites[at] ??= siteOf(namespace, entry.versions[0].language));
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
  walk(outline(entries, new Patterns(maxPathLength)), siteOf(root, undefined), [], undefined);
  return { rows, root };
}

function siteOf(namespace: Namespace, defaultLanguage: string | undefined): Site {
  return { namespace, defaultLanguage, endpoints: [], sites: [] };
}

function addEndpoint({ namespace, defaultLanguage }: Site, name: string | undefined): Endpoint {
  const endpoint = { name, namespace, defaultLanguage, rows: [] };
  namespace.endpoints.push(endpoint);
  return endpoint;
}

function enter(outer: Namespace, { instance, appName }: Branch): Namespace {
  if (instance === undefined) return outer;
  const appPath = appName === undefined ? outer.appPath : qualify(outer.appPath, appName);
  const namespace = { path: qualify(outer.path, instance), appPath, instance, appName, children: [], endpoints: [] };
  outer.children.push(namespace);
  return namespace;
}
