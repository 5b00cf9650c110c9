// Converts between URLs and "subjects", the strings that `check` uses in place of URLs when it analyses rows. A subject
// is a decoded path without its leading slash, such as `u/7/`. If the table has `host` entries, the host name comes
// first: `a.test/u/7/`.
import { parse } from '../regex/parse.js';
import { charsOf } from '../regex/rewrite.js';
import { flatten, literal, mapChildren, repeat, type Chars, type Node } from '../regex/tree.js';
import { Resolver, type RowMatch } from '../resolve/resolver.js';
import { Row } from '../table/row.js';
import { decodePath } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { authorityOf } from '../url/host.js';
import { splitTarget } from '../url/target.js';

const HOST_CHARS = (parse('[-a-z0-9_.]').tree as Chars).set;
const ANY_HOST = repeat(charsOf(HOST_CHARS), 0, Infinity);
const SLASH = literal('/');

/**
 * Rewrites a host's regex to match only what stands before a subject's first slash. The regex's `$` becomes a lookahead
 * for `/`, and its character classes keep only the characters that a host name can hold.
 */
function beforePath(node: Node): Node {
  if (node.type === 'end') return { type: 'look', body: SLASH, behind: false, negated: false };
  return node.type === 'chars' ? { ...node, set: node.set.intersection(HOST_CHARS) } : mapChildren(node, beforePath);
}

export class Subjects {
  readonly #hasHosts: boolean;

  constructor(readonly resolver: Resolver) {
    this.#hasHosts = resolver.hosts.length > 0;
  }

  /**
   * Returns the regex nodes that match the host name and slash at the start of a subject. For a row that is not
   * restricted to a host, they match any host name, even an empty one.
   */
  leadOf({ endpoint }: Row): readonly Node[] {
    return this.#hasHosts ? [...(endpoint.site.host?.nodes.map(beforePath) ?? [ANY_HOST]), SLASH] : [];
  }

  nodesOf(row: Row): readonly Node[] {
    return this.#hasHosts ? flatten([...this.leadOf(row), ...row.nodes]) : row.nodes;
  }

  urlOf(text: string): string {
    const { hostname, path } = this.#split(text);
    return (hostname ? `https://${hostname}` : '') + encodePath(path);
  }

  /**
   * Converts a URL such as `https://a.test/u/7/` to its subject, `a.test/u/7/`. This is the inverse of `urlOf`. The URL
   * must be well-formed, and start with the router's `basePath`.
   */
  textOf(url: string): string {
    const path = (decodePath(splitTarget(url).path) as string).slice(this.resolver.bounds.base.length);
    return this.#hasHosts ? `${authorityOf(url)?.hostname ?? ''}/${path}` : path;
  }

  /**
   * Returns the strings that a row captures from the subject `text`: first those from the host name, then those from
   * the path. The row must match it.
   */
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

  /** Resolves the subject `text` against only the rows with `lowest <= index < limit`, and returns the first match. */
  match(text: string, lowest: number, limit: number): RowMatch | null {
    const { hostname, path } = this.#split(text);
    return this.resolver.match(path, hostname, lowest, limit);
  }

  /** Returns the index at which the path starts in a subject. It is 0 if the table has no hosts. */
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
