// What tables, routers under test and the workers say to each other.

export type Kwargs = Record<string, unknown>;
export type Segment = string | { readonly name: string; readonly sugar?: 'list' | 'optional' | 'file' | 'wildcard' };

/** A route as segments, which every router can read, or else as a regex. */
export interface RouteSpec {
  readonly name: string;
  readonly segments: readonly Segment[];
  readonly regex?: string;
  readonly host?: string;
}

/** A miss has no name and no kwargs. */
export interface Case {
  readonly path: string;
  readonly name?: string;
  readonly kwargs?: Kwargs;
}

export interface Workload {
  /** Whether it goes from names to paths. */
  readonly writes?: boolean;
  cases(): Case[];
}

export interface Table {
  readonly kind: TableSpec['kind'];
  readonly title: string;
  readonly routes: readonly RouteSpec[];
  readonly workloads: Readonly<Record<string, Workload>>;
}

export interface TableSpec {
  readonly kind:
    | 'rest'
    | 'sugar'
    | 'github'
    | 'sample'
    | 'prefixed'
    | 'wildcard'
    | 'requests'
    | 'links'
    | 'words'
    | 'unanchored'
    | 'greedy'
    | 'hosts'
    | 'tenants'
    | 'wide';
  readonly size: number;
}

export interface LinkWriter {
  write(name: string, values: unknown): string;
  /** These two turn a case into what a caller would have at hand. They are not timed. */
  prepare?(kwargs: Kwargs): unknown;
  rename?(name: string): string;
}

export type Handler = (request: Request) => Response | Promise<Response>;

/** A router that has been built, by workload. */
export interface Calls {
  /** `all` also serves the workloads that have none of their own. A result is falsy for a miss. */
  readonly resolvers?: Readonly<Record<string, (target: string) => unknown>>;
  /** Not timed. */
  read?(result: never): [name: string | undefined, parameters: object];
  /** For whole requests. */
  readonly handlers?: Readonly<Record<string, Handler>>;
  readonly writers?: Readonly<Record<string, LinkWriter>>;
}

export type Subject = (table: Table, answers: Answers) => Calls;

/** Views answer with responses that are ready, so that making one is not timed. They note what they were given. */
export interface Answers {
  found(name: string, parameters: object): Response;
  missed(): Response;
}
