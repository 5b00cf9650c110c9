import { Row, type Host } from '../table/row.js';
import type { Table } from '../table/table.js';
import { readPath, type Bounds } from '../url/bounds.js';
import { ESCAPED_SLASH } from '../url/decode.js';
import { needsReading, pathStart } from '../url/target.js';
import { readGeneral, readSimple, type Args, type Kwargs } from './kwargs.js';
import { Found, PrefixIndex } from './prefix-index.js';

export interface RowMatch {
  view: unknown;
  kwargs: Kwargs;
  args: Args;
  name: string | undefined;
  route: Row;
}

export interface HostMatch {
  readonly host: Host;
  readonly texts: Args;
  readonly kwargs: Kwargs;
}

/**
 * Returns the number of the prefix tree that holds a host's rows. Each host pattern has its own tree, and tree 0 holds
 * the rows that are not restricted to a host.
 */
function treeOf(host: Host | undefined): number {
  return host ? host.index + 1 : 0;
}

export class Resolver {
  readonly rows: readonly Row[];
  readonly hosts: readonly Host[];
  readonly #index: PrefixIndex;
  readonly #hostIndex: PrefixIndex;
  /**
   * To save time, `resolve` tries to match a URL without percent-decoding it first, if it is no longer than this. The
   * value is normally `maxPathLength`. It is -1, which turns this off, if the decoded `basePath` has a unit that
   * `needsReading`, as `/100%/` does. `/café/` keeps the fast path, though only for a target that has the `é`
   * unescaped.
   */
  readonly #longestRaw: number;

  constructor(
    { rows, hosts }: Pick<Table, 'rows' | 'hosts'>,
    readonly bounds: Bounds,
  ) {
    this.rows = rows;
    this.hosts = hosts;
    const trees = Array.from({ length: hosts.length + 1 }, (): Row[] => []);
    rows.forEach((row) => trees[treeOf(row.endpoint.site.host)].push(row));
    this.#index = new PrefixIndex(trees);
    this.#hostIndex = new PrefixIndex([hosts]);
    this.#longestRaw = bounds.base.split('').some((unit) => needsReading(unit.charCodeAt(0)))
      ? -1
      : bounds.maxPathLength;
  }

  /**
   * Returns the first match for `target`, which is a path or an absolute URL that is still percent-encoded. Rows with
   * an index below `lowest` are skipped.
   */
  resolve(target: string, hostname: string | undefined, lowest: number): RowMatch | null {
    const { base } = this.bounds;
    const start = target.charCodeAt(0) === 0x2f ? 0 : pathStart(target);
    if (
      start >= 0 &&
      target.length - start <= this.#longestRaw &&
      (base.length === 1 || target.startsWith(base, start))
    ) {
      const match = this.#search(target, start + base.length, true, hostname, lowest, this.rows.length);
      if (match !== undefined) return match;
    }
    const path = readPath(target, this.bounds);
    return typeof path === 'string' ? this.match(path, hostname, lowest, this.rows.length) : null;
  }

  /** Yields every match for the target in table order, starting at the row with index `lowest`. */
  *matchesOf(target: string, hostname: string | undefined, lowest: number): Generator<RowMatch> {
    for (let match; (match = this.resolve(target, hostname, lowest)); lowest = match.route.index + 1) yield match;
  }

  /** Like `resolve`, for a path that `readPath` has already decoded. Only rows with an index below `limit` count. */
  match(path: string, hostname: string | undefined, lowest: number, limit: number): RowMatch | null {
    return this.#search(path, this.bounds.base.length, false, hostname, lowest, limit) as RowMatch | null;
  }

  /**
   * Returns the first row of `host` whose regex matches a decoded path, with the strings that the regex captured.
   * Unlike `resolve`, this does not run the converters that would parse those strings.
   */
  findRow(host: Host | undefined, path: string, lowest: number, limit: number): { row: Row; texts: Args } | undefined {
    const found = this.#index.find(treeOf(host), path, this.bounds.base.length, false, lowest, limit);
    return found === Found.Nothing ? undefined : { row: this.rows[found], texts: this.#index.textsIn(path) };
  }

  /**
   * Returns the host patterns, such as `<tenant>.example.com`, that match a host name. Only patterns with an index from
   * `lowest` up to, but not including, `limit` are tried.
   */
  hostsOf(hostname: string | undefined, lowest = 0, limit = this.hosts.length): HostMatch[] {
    const matches: HostMatch[] = [];
    while (hostname !== undefined && lowest < limit) {
      const found = this.#hostIndex.find(0, hostname, 0, false, lowest, limit);
      if (found === Found.Nothing) break;
      const host = this.hosts[found];
      const texts = this.#hostIndex.textsIn(hostname);
      const values = readGeneral(host, texts);
      if (values) matches.push({ host, texts, kwargs: values.kwargs });
      lowest = found + 1;
    }
    return matches;
  }

  /**
   * Returns the first match, or `null` if there is none. `raw` means that `text` is still percent-encoded. If the
   * search cannot handle the escapes in `text`, it returns `undefined`, and the caller must decode `text` and search
   * again.
   */
  #search(
    text: string,
    start: number,
    raw: boolean,
    hostname: string | undefined,
    lowest: number,
    limit: number,
  ): RowMatch | null | undefined {
    let best = this.#searchTree(0, text, start, raw, lowest, limit);
    if (hostname === undefined || best === undefined) return best;
    for (const { host, kwargs } of this.hostsOf(hostname)) {
      const match = this.#searchTree(treeOf(host), text, start, raw, lowest, best?.route.index ?? limit);
      if (match === undefined) return match;
      if (match === null) continue;
      match.kwargs = Object.assign(kwargs, match.kwargs);
      best = match;
    }
    return best;
  }

  #searchTree(
    tree: number,
    text: string,
    start: number,
    raw: boolean,
    lowest: number,
    limit: number,
  ): RowMatch | null | undefined {
    const index = this.#index;
    for (;;) {
      const row = index.find(tree, text, start, raw, lowest, limit);
      if (row < 0) return row === Found.Nothing ? null : undefined;
      const route = this.rows[row];
      const { names, converted } = index.layout;
      if (names !== undefined && (raw || !text.includes(ESCAPED_SLASH))) {
        const kwargs = readSimple(names, converted, text, index.bounds, index.hasEscapes);
        if (kwargs) return { view: route.view, kwargs, args: [], name: route.name, route };
      } else {
        const values = readGeneral(route, index.textsIn(text));
        if (values) return { view: route.view, kwargs: values.kwargs, args: values.args, name: route.name, route };
      }
      // The row matched, but a converter rejected a captured value. The search goes on from the next row.
      lowest = row + 1;
    }
  }
}
