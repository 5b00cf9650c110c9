// The table's vocabulary.
import { qualify, type Space } from '../define/namespace.js';
import { isIgnored, type Capture, type Part } from '../define/part.js';
import type { HostPattern, CheckedScopeOptions } from '../define/reading.js';
import { print } from '../regex/print.js';
import { append, flatten, literal, type Node } from '../regex/tree.js';
import type { Route } from '../types/router.js';

export type Namespace = Space<Endpoint>;

/** What an index can hold: a row, or a host. */
export interface Matchable {
  readonly index: number;
  readonly parts: readonly Part[];
  /** A sequence that must match the whole text. */
  readonly nodes: readonly Node[];
}

/** A pattern for host names. All the `host` entries that have the same one share it. */
export interface Host extends HostPattern {
  readonly index: number;
}

/** One place where a list of entries is deployed, in all the expansions and languages of what encloses it. */
export interface Site {
  readonly outer?: Site;
  /** How many parts its rows have before their own. */
  readonly depth: number;
  readonly namespace: Namespace;
  readonly defaultLanguage?: string | undefined;
  readonly scopeOptions: CheckedScopeOptions;
  readonly host?: Host | undefined;
  /** Which part stands for the `host` entry. That part is empty, since parts spell the path. */
  readonly hostDepth: number;
}

/** An entry with a view, at one place in the table. Its rows are all its expansions, its includes' too. */
export interface Endpoint {
  readonly name: string | undefined;
  readonly site: Site;
  readonly scopeOptions: CheckedScopeOptions;
  rows: Row[];
}

/** The details are getters, so that printing or copying a row shows only its plain data. */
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

  /** Its includes' parts from the outside in, then its own. */
  get parts(): readonly Part[] {
    return this.#parts;
  }

  /** The whole row, as a sequence that must match the whole path. */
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

/** How many parts, from the outermost on, the rows of two sites have in common. */
export function sharedDepthOf(a: Site, b: Site): number {
  while (a !== b) {
    if (a.depth > b.depth) a = a.outer as Site;
    else b = b.outer as Site;
  }
  return a.depth;
}

/** The same number for all the rows of one endpoint. */
export function entryId({ endpoint }: Row): number {
  return endpoint.rows[0].index;
}

export function capturesOf({ parts }: Matchable): readonly Capture[] {
  return parts.length === 1 ? parts[0].captures : parts.flatMap(({ captures }) => captures);
}

/** Whether it leaves some paths to other languages, as the unprefixed language of `'except-default'` does. */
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

/** That of the `i18nPatterns` around a row. The row's part for it is the last of that site's `depth`. */
export function languageSiteOf({ endpoint, language }: Row): Site | undefined {
  if (language === undefined) return undefined;
  let { site } = endpoint;
  while (site.outer?.defaultLanguage !== undefined) site = site.outer;
  return site;
}

/** The parts of a row up to its language's prefix; `undefined` if it has none. */
export function languageLead(row: Row): readonly Part[] | undefined {
  const depth = languageSiteOf(row)?.depth;
  return depth !== undefined && row.parts[depth - 1].pattern ? row.parts.slice(0, depth) : undefined;
}

/** Drops each `unless` that the text after it, or the end of the path, already satisfies. */
function dropNeedlessExclusions(nodes: Node[]): Node[] {
  return flatten(
    nodes.filter((node, at) => {
      if (node.type !== 'unless') return true;
      const next = nodes.slice(at).find(({ type }) => type !== 'unless');
      return next && (next.type !== 'text' || next.text.startsWith(node.text) || node.text.startsWith(next.text));
    }),
  );
}
