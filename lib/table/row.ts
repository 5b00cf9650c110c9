// The table's vocabulary. Sugar and `url()` both end here, and nothing later asks which it was.
import { ALL_CHARS } from '../regex/charset.js';
import { print } from '../regex/print.js';
import { append, flatten, literal, repeat, type Chars, type Node } from '../regex/tree.js';
import type { Converter } from '../types/elements.js';
import type { Route } from '../types/router.js';

const ANY_CHAR: Chars = { type: 'chars', set: ALL_CHARS, source: '[^]', sample: 'x' };

/** What an unanchored `url()` ignores. With these at its ends, every row matches whole paths only. */
export const IGNORED_START = repeat(ANY_CHAR, 0, Infinity, true);
export const IGNORED_END = repeat(ANY_CHAR, 0, Infinity);

/** What becomes of one captured text. */
export interface Capture {
  /** Its key in `kwargs`. */
  readonly name: string | undefined;
  /** Whether it goes to `args`. A capture with neither role serves only the regex. */
  readonly positional: boolean;
  /** The pattern of the value, or of one item, as the user wrote it. */
  readonly source: string;
  readonly item: Node;
  readonly converter: Converter<unknown> | undefined;
  readonly list: { readonly separator: string; readonly min: number; readonly max: number } | undefined;
  /** The default. */
  readonly fallback: unknown;
}

export function plainCapture(item: Node, source: string, name?: string, positional = false): Capture {
  return { name, positional, source, item, converter: undefined, list: undefined, fallback: undefined };
}

/** One expansion of one entry. */
export interface Part {
  readonly nodes: readonly Node[];
  /** One for each capture in `nodes`, in order. */
  readonly captures: readonly Capture[];
  /** The absent variables that have a default. */
  readonly defaulted: readonly Capture[];
  readonly extra: Readonly<Record<string, unknown>> | undefined;
  readonly optionalCount: number;
  readonly pattern: string;
  /** It ends in a file extension, which gets its slash only if more of the URL follows. */
  readonly endsInExtension: boolean;
}

export const NONE: readonly never[] = [];

export const EMPTY_PART: Part = {
  nodes: NONE,
  captures: NONE,
  defaulted: NONE,
  extra: undefined,
  optionalCount: 0,
  pattern: '',
  endsInExtension: false,
};

/** The root of the table, or an include that has a namespace. */
export interface Namespace {
  /** The instance names from the root down, joined by `:`. */
  readonly path: string | undefined;
  readonly appPath: string | undefined;
  readonly instance: string | undefined;
  readonly appName: string | undefined;
  readonly children: Namespace[];
  readonly endpoints: Endpoint[];
}

/** An entry with a view, at one place in the table. Its rows are all its expansions, its includes' too. */
export interface Endpoint {
  readonly name: string | undefined;
  readonly namespace: Namespace;
  readonly defaultLanguage: string | undefined;
  rows: Row[];
}

/** The inner details are getters, so that printing or copying a row shows only what `Route` names. */
export class Row implements Route {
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
    this.pattern = parts.reduce((text, part, at) => text + part.pattern + (needsSlash(parts, at) ? '/' : ''), '/');
    this.view = view;
    this.name = endpoint.name === undefined ? undefined : qualify(endpoint.namespace.path, endpoint.name);
    this.namespace = endpoint.namespace.path;
    this.appName = endpoint.namespace.appPath;
    this.language = language;
    this.#index = index;
    this.#endpoint = endpoint;
    this.#parts = parts;
    Object.freeze(this);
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
    const parts = this.#parts;
    const nodes: Node[] = [];
    parts.forEach((part, at) => {
      for (const node of part.nodes) append(nodes, node);
      if (needsSlash(parts, at)) append(nodes, literal('/'));
    });
    return dropIdleGuards(nodes);
  }

  get regex(): RegExp {
    if (!this.#regex) {
      const { nodes } = this;
      const isOpen = nodes.at(-1) === IGNORED_END;
      const source = print({ type: 'sequence', items: isOpen ? nodes.slice(0, -1) : nodes });
      this.#regex = new RegExp(`^${source}${isOpen ? '' : '$'}`, 'u');
    }
    return this.#regex;
  }
}

export function qualify(outer: string | undefined, name: string): string {
  return outer === undefined ? name : `${outer}:${name}`;
}

export function capturesOf({ parts }: Row): readonly Capture[] {
  return parts.length === 1 ? parts[0].captures : parts.flatMap(({ captures }) => captures);
}

/** Whether it leaves some paths to other languages, as the unprefixed language of `'except-default'` does. */
export function isGuarded({ nodes }: Row): boolean {
  return nodes.some(({ type }) => type === 'unless');
}

function needsSlash(parts: readonly Part[], at: number): boolean {
  return (
    parts[at].endsInExtension && parts.slice(at + 1).some((part) => part.nodes.some(({ type }) => type !== 'unless'))
  );
}

/** Drops each `unless` that the text after it, or the end of the path, already satisfies. */
function dropIdleGuards(nodes: Node[]): Node[] {
  if (!nodes.some(({ type }) => type === 'unless')) return nodes;
  return flatten(
    nodes.filter((node, at) => {
      if (node.type !== 'unless') return true;
      const next = nodes.slice(at).find(({ type }) => type !== 'unless');
      return next && (next.type !== 'text' || next.text.startsWith(node.text) || node.text.startsWith(next.text));
    }),
  );
}
