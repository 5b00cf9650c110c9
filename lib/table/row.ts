// Declares the table's rows, and the endpoints, sites and hosts that they belong to.
import { qualify, type Space } from '../define/namespace.js';
import { isIgnored, type Capture, type Part } from '../define/part.js';
import type { HostPattern, CheckedScopeOptions } from '../define/reading.js';
import { print } from '../regex/print.js';
import { append, flatten, literal, type Node } from '../regex/tree.js';
import type { Route } from '../types/router.js';

export type Namespace = Space<Endpoint>;

/** Anything that the index can match: a row against a path, or a host against a host name. */
export interface Matchable {
  readonly index: number;
  readonly parts: readonly Part[];
  /** The regex, as a sequence of nodes that must match the whole text. */
  readonly nodes: readonly Node[];
}

/** A pattern for host names. All the `host` entries with the same pattern share one of these. */
export interface Host extends HostPattern {
  readonly index: number;
}

/**
 * A site is one place where a list of entries is included. A list that is included twice has two sites. All the
 * expansions and languages of one include share a site.
 */
export interface Site {
  readonly outer?: Site;
  /** The number of entries that enclose the site. Each of its rows has that many parts before its own. */
  readonly depth: number;
  readonly namespace: Namespace;
  readonly defaultLanguage?: string | undefined;
  readonly scopeOptions: CheckedScopeOptions;
  readonly host?: Host | undefined;
  /**
   * The index of the part that stands for the `host` entry. That part is empty, because a host adds nothing to the
   * path.
   */
  readonly hostDepth: number;
}

/**
 * An endpoint is an entry with a view, at one site. It has a row for each combination of its own expansions and those
 * of its includes.
 */
export interface Endpoint {
  readonly name: string | undefined;
  readonly site: Site;
  readonly scopeOptions: CheckedScopeOptions;
  rows: Row[];
}

/**
 * A row is one expansion of one route, and one item of `router.routes`. Its internals are getters, so that printing or
 * copying a row shows only plain data.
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

  /** The parts of the row's includes, from the outside in, and then its own. */
  get parts(): readonly Part[] {
    return this.#parts;
  }

  /** The regex of the whole row, as a sequence of nodes that must match the whole path. */
  get nodes(): Node[] {
    const nodes = nodesOf(this.#parts);
    return this.language !== undefined && nodes.some(isExclusion) ? dropNeedlessExclusions(nodes) : nodes;
  }

  get regex(): RegExp {
    return (this.#regex ??= new RegExp(sourceOf(this), 'u'));
  }
}

export function patternOfParts(parts: readonly Part[]): string {
  return parts.reduce((text, part, at) => text + part.pattern + (needsSlash(parts, at) ? '/' : ''), '/');
}

export function nodesOf(parts: readonly Part[]): Node[] {
  const nodes: Node[] = [];
  parts.forEach((part, at) => {
    for (const node of part.nodes) append(nodes, node);
    if (needsSlash(parts, at)) append(nodes, literal('/'));
  });
  return nodes;
}

export function sourceOf({ nodes }: Matchable): string {
  const isOpen = isIgnored(nodes.at(-1), 'end');
  return `^${print({ type: 'sequence', items: isOpen ? nodes.slice(0, -1) : nodes })}${isOpen ? '' : '$'}`;
}

/** Returns the number of enclosing entries that two sites have in common. */
export function sharedDepthOf(a: Site, b: Site): number {
  while (a !== b) {
    if (a.depth > b.depth) a = a.outer as Site;
    else b = b.outer as Site;
  }
  return a.depth;
}

/** Returns a number that identifies the row's endpoint, and that sorts endpoints in table order. */
export function entryId({ endpoint }: Row): number {
  return endpoint.rows[0].index;
}

export function capturesOf({ parts }: Matchable): readonly Capture[] {
  return parts.length === 1 ? parts[0].captures : parts.flatMap(({ captures }) => captures);
}

/**
 * Returns true if the row refuses paths that start with another language's prefix, as the default language does under
 * `'except-default'`.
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

/**
 * Returns the site of the `i18nPatterns` around a row. The row's part for the language's prefix is `parts[site.depth -
 * 1]`.
 */
export function languageSiteOf({ endpoint, language }: Row): Site | undefined {
  if (language === undefined) return undefined;
  let { site } = endpoint;
  while (site.outer?.defaultLanguage !== undefined) site = site.outer;
  return site;
}

/** Returns a row's parts up to and including its language's prefix, or `undefined` if it has no prefix. */
export function languageLead(row: Row): readonly Part[] | undefined {
  const depth = languageSiteOf(row)?.depth;
  return depth !== undefined && row.parts[depth - 1].pattern ? row.parts.slice(0, depth) : undefined;
}

/**
 * Drops each test for another language's prefix that can never fail. A row that starts with `about/` need not test for
 * `it/`.
 */
function dropNeedlessExclusions(nodes: Node[]): Node[] {
  return flatten(
    nodes.filter((node, at) => {
      if (node.type !== 'unless') return true;
      const next = nodes.slice(at).find(({ type }) => type !== 'unless');
      return next && (next.type !== 'text' || next.text.startsWith(node.text) || node.text.startsWith(next.text));
    }),
  );
}
