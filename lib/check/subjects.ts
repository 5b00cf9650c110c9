// What `check` reasons about: a path or, in a table with hosts, a host name, a slash and a path.
import type { Capture } from '../define/part.js';
import { parse } from '../regex/parse.js';
import { charsOf } from '../regex/rewrite.js';
import { flatten, literal, mapChildren, repeat, type Chars, type Node } from '../regex/tree.js';
import { Resolver, type RowMatch } from '../resolve/resolver.js';
import { capturesOf, Row } from '../table/row.js';
import { decodePath } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { authorityOf } from '../url/host.js';
import { splitTarget } from '../url/target.js';

const HOST_CHARS = (parse('[-a-z0-9_.]').tree as Chars).set;
const ANY_HOST = repeat(charsOf(HOST_CHARS), 0, Infinity);
const SLASH = literal('/');

/** A host's pattern, for a place where the path follows. */
function beforePath(node: Node): Node {
  if (node.type === 'end') return { type: 'look', body: SLASH, behind: false, negated: false };
  return node.type === 'chars' ? { ...node, set: node.set.intersection(HOST_CHARS) } : mapChildren(node, beforePath);
}

export class Subjects {
  readonly #hasHosts: boolean;

  constructor(readonly resolver: Resolver) {
    this.#hasHosts = resolver.hosts.length > 0;
  }

  /** What stands before the row's path. A row outside any host also takes the empty name, which is a bare path. */
  leadOf({ endpoint }: Row): Node[] {
    return this.#hasHosts ? [...(endpoint.site.host?.nodes.map(beforePath) ?? [ANY_HOST]), SLASH] : [];
  }

  nodesOf(row: Row): Node[] {
    return this.#hasHosts ? flatten([...this.leadOf(row), ...row.nodes]) : row.nodes;
  }

  /** One for each capture in `nodesOf`. */
  capturesOf(row: Row): readonly Capture[] {
    const { host } = row.endpoint.site;
    return host ? [...capturesOf(host), ...capturesOf(row)] : capturesOf(row);
  }

  urlOf(text: string): string {
    const { hostname, path } = this.#split(text);
    return (hostname ? `https://${hostname}` : '') + encodePath(path);
  }

  /** The inverse of `urlOf`, for a URL that some row matches. */
  textOf(url: string): string {
    const path = (decodePath(splitTarget(url).path) as string).slice(this.resolver.bounds.base.length);
    return this.#hasHosts ? `${authorityOf(url)?.hostname ?? ''}/${path}` : path;
  }

  /** Returns what each of the row's groups captures in a text that it matches, in the order of `capturesOf`. */
  textsOf({ endpoint, index }: Row, text: string): (string | undefined)[] {
    const { host } = endpoint.site;
    const { hostname, path } = this.#split(text);
    const inHost = host && this.resolver.hostsOf(hostname, host.index, host.index + 1).at(0)?.texts;
    return [...(inHost ?? []), ...(this.resolver.findRow(host, path, index, index + 1)?.texts ?? [])];
  }

  winnerOf(text: string): RowMatch | null {
    const url = this.urlOf(text);
    return this.resolver.resolve(url, authorityOf(url)?.hostname, 0);
  }

  /** The first row from `lowest` on, and below `limit`, that takes the text. */
  match(text: string, lowest: number, limit: number): RowMatch | null {
    const { hostname, path } = this.#split(text);
    return this.resolver.match(path, hostname, lowest, limit);
  }

  /** Where in a text its path starts. */
  pathStart(text: string): number {
    return this.#hasHosts ? text.indexOf('/') + 1 : 0;
  }

  #split(text: string): { hostname: string | undefined; path: string } {
    const end = this.pathStart(text) - 1;
    return {
      hostname: end > 0 ? text.slice(0, end) : undefined,
      path: this.resolver.bounds.base + text.slice(end + 1),
    };
  }
}
