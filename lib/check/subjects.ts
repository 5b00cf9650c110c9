// A subject is the text that the prover reasons about. It is a decoded path without its leading slash, such as `u/7/`.
// In a table with hosts, the host name comes first: `a.test/u/7/`.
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

/** Adapts a host's pattern so that a path can follow it. Its `$` then means "before the slash". */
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
   * Returns the nodes that match the host name and its slash. For a row outside any `host`, they take every name, and
   * the empty one too.
   */
  leadOf({ endpoint }: Row): Node[] {
    return this.#hasHosts ? [...(endpoint.site.host?.nodes.map(beforePath) ?? [ANY_HOST]), SLASH] : [];
  }

  nodesOf(row: Row): Node[] {
    return this.#hasHosts ? flatten([...this.leadOf(row), ...row.nodes]) : row.nodes;
  }

  /** Returns the captures of the row's host and then those of its path, in the order in which `nodesOf` has them. */
  capturesOf(row: Row): readonly Capture[] {
    const { host } = row.endpoint.site;
    return host ? [...capturesOf(host), ...capturesOf(row)] : capturesOf(row);
  }

  urlOf(text: string): string {
    const { hostname, path } = this.#split(text);
    return (hostname ? `https://${hostname}` : '') + encodePath(path);
  }

  /** Turns a URL into a subject, which undoes `urlOf`. Some row must match the URL. */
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

  /**
   * Returns the first match for the subject among the rows with an index from `lowest` up to, but not including,
   * `limit`.
   */
  match(text: string, lowest: number, limit: number): RowMatch | null {
    const { hostname, path } = this.#split(text);
    return this.resolver.match(path, hostname, lowest, limit);
  }

  /** Returns the position in a subject at which the path starts, after any host name. */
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
