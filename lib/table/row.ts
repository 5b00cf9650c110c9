// Declares `Row`, and the types that record where a row comes from: its endpoint, its site and its host.
import { qualify, type Space } from '../define/namespace.js';
import { isIgnored, type Capture, type Part } from '../define/part.js';
import type { HostPattern, CheckedScopeOptions } from '../define/reading.js';
import { print } from '../regex/print.js';
import { append, flatten, literal, type Node } from '../regex/tree.js';
import type { Route } from '../types/router.js';

export type Namespace = Space<Endpoint>;

/** What the index can search for: a row, which is matched against a path, or a host pattern, against a host name. */
export interface Matchable {
  readonly index: number;
  readonly parts: readonly Part[];
  /** The regex, as a list of syntax-tree nodes. It must match the whole path or host name. */
  readonly nodes: readonly Node[];
}

/**
 * A pattern for host names, such as `<tenant>.example.com`. All `host()` entries with the same pattern and converters
 * share one `Host` object.
 */
export interface Host extends HostPattern {
  readonly index: number;
}

/**
 * A site is one place where a list of entries is included. For example, a list that is included under both `blog/` and
 * `news/` has two sites.
 *
 * All languages share a site: `en/blog/` and `it/blog/` count as one place.
 */
export interface Site {
  readonly outer?: Site;
  /**
   * The number of entries around the list: 0 at the top level, 1 inside one include, and so on. A `host()`, an
   * `i18nPatterns()` and a nested array each count as an include does.
   */
  readonly depth: number;
  readonly namespace: Namespace;
  readonly defaultLanguage?: string | undefined;
  readonly scopeOptions: CheckedScopeOptions;
  readonly host?: Host | undefined;
  /** If the site is inside a `host()` entry, this is the `depth` of the list that holds that entry. */
  readonly hostDepth: number;
}

/**
 * An endpoint is a route at one site, with all its rows, such as `news/<page>/` and `news/`. If a list is included
 * twice, each of its routes has two endpoints.
 */
export interface Endpoint {
  readonly name: string | undefined;
  readonly site: Site;
  readonly scopeOptions: CheckedScopeOptions;
  rows: Row[];
}

/**
 * One row of the table, as users see it in `router.routes`. Internal data is kept in private fields behind getters, so
 * that it does not appear when a row is logged or copied.
 */
export class Row implements Route, Matchable {
  readonly pattern: string;
  readonly view: unknown;
  readonly name: string | undefined;
  readonly namespace: string | undefined;
  readonly appName: string | undefined;
  readonly language: string | undefined;
  readonly #index: number;
  readonly #endpoint: Endpoint;
  readonly #parts: readonly Part[];
  #regex: RegExp | undefined;

  constructor(index: number, endpoint: Endpoint, parts: readonly Part[], view: unknown, language: string | undefined) {
    this.pattern = patternOfParts(parts);
    this.view = view;
    this.name = endpoint.name === undefined ? undefined : qualify(endpoint.site.namespace.path, endpoint.name);
    this.namespace = endpoint.site.namespace.path;
    this.appName = endpoint.site.namespace.appPath;
    this.language = language;
    this.#index = index;
    this.#endpoint = endpoint;
    this.#parts = parts;
    Object.freeze(this);
  }

  get host(): string | undefined {
    return this.#endpoint.site.host?.pattern;
  }

  get use(): readonly unknown[] {
    return this.#endpoint.scopeOptions.use;
  }

  get meta(): object | undefined {
    return this.#endpoint.scopeOptions.meta;
  }

  get index(): number {
    return this.#index;
  }

  get endpoint(): Endpoint {
    return this.#endpoint;
  }

  /** One part for each entry around the route, outermost first, and then the route's own. */
  get parts(): readonly Part[] {
    return this.#parts;
  }

  /** The row's regex, as a list of syntax-tree nodes. It must match the whole path. */
  get nodes(): readonly Node[] {
    const nodes = nodesOf(this.#parts);
    return this.language !== undefined && nodes.some(isExclusion) ? dropNeedlessExclusions(nodes) : nodes;
  }

  get regex(): RegExp {
    return (this.#regex ??= new RegExp(sourceOf(this), 'u'));
  }
}

export function patternOfParts(parts: readonly Part[]): string {
  let pattern = '/';
  for (let at = 0; at < parts.length; at++) pattern += parts[at].pattern + (needsSlash(parts, at) ? '/' : '');
  return pattern;
}

export function nodesOf(parts: readonly Part[]): readonly Node[] {
  if (parts.length === 1) return parts[0].nodes;
  const nodes: Node[] = [];
  parts.forEach((part, at) => {
    for (const node of part.nodes) append(nodes, node);
    if (needsSlash(parts, at)) append(nodes, literal('/'));
  });
  return nodes;
}

function sourceOf({ nodes }: Matchable): string {
  const isOpen = isIgnored(nodes.at(-1), 'end');
  return `^${print({ type: 'sequence', items: isOpen ? nodes.slice(0, -1) : nodes })}${isOpen ? '' : '$'}`;
}

/**
 * Returns the `depth` of the innermost site that is or holds both `a` and `b`. For example, the sites at `shop/cart/`
 * and `shop/admin/` are both inside the include at `shop/`, so the result is 1.
 */
export function sharedDepthOf(a: Site, b: Site): number {
  while (a !== b) {
    if (a.depth > b.depth) a = a.outer as Site;
    else b = b.outer as Site;
  }
  return a.depth;
}

/** Identifies a row's endpoint by the index of its first row, so sorting by id puts endpoints in table order. */
export function endpointId({ endpoint }: Row): number {
  return endpoint.rows[0].index;
}

export function capturesOf({ parts }: Matchable): readonly Capture[] {
  return parts.length === 1 ? parts[0].captures : parts.flatMap(({ captures }) => captures);
}

/** Returns a row's captures from left to right: first those of its host pattern, then those of its path. */
export function capturesWithHost(row: Row): readonly Capture[] {
  const { host } = row.endpoint.site;
  return host ? [...capturesOf(host), ...capturesOf(row)] : capturesOf(row);
}

/**
 * Returns true if the row has a negative lookahead such as `(?!it/)`. When the default language has no URL prefix, its
 * rows use such lookaheads to avoid matching the URLs of the other languages.
 */
export function excludesOtherLanguages({ nodes }: Row): boolean {
  return nodes.some(isExclusion);
}

function isExclusion({ type }: Node): boolean {
  return type === 'unless';
}

function needsSlash(parts: readonly Part[], at: number): boolean {
  return (
    parts[at].endsInExtension && parts.slice(at + 1).some((part) => part.nodes.some(({ type }) => type !== 'unless'))
  );
}

/** Returns the site of the `i18nPatterns()` around a row, or `undefined` if there is none. */
export function languageSiteOf({ endpoint, language }: Row): Site | undefined {
  if (language === undefined) return undefined;
  let { site } = endpoint;
  while (site.outer?.defaultLanguage !== undefined) site = site.outer;
  return site;
}

/**
 * Returns a row's parts up to and including the language prefix. For example, the parts `shop/`, `it/` and `cart/` give
 * `shop/` and `it/`. Returns `undefined` if the row has no language prefix.
 */
export function languageLead(row: Row): readonly Part[] | undefined {
  const depth = languageSiteOf(row)?.depth;
  return depth !== undefined && row.parts[depth - 1].pattern ? row.parts.slice(0, depth) : undefined;
}

/**
 * Removes a negative lookahead if the text after it already rules out the same thing. For example, `(?!it/)about/`
 * becomes `about/`, because a path that starts with `about/` cannot start with `it/`.
 */
function dropNeedlessExclusions(nodes: readonly Node[]): Node[] {
  return flatten(
    nodes.filter((node, at) => {
      if (node.type !== 'unless') return true;
      const next = nodes.slice(at).find(({ type }) => type !== 'unless');
      return next && (next.type !== 'text' || next.text.startsWith(node.text) || node.text.startsWith(next.text));
    }),
  );
}
