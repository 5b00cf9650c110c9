// Finds the include or `host` whose `errorView` answers a request that no row matches.
import { Resolver, type RowMatch } from '../resolve/resolver.js';
import { stretchesIn } from '../resolve/stretches.js';
import { Row } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import { decodePath } from '../url/decode.js';

/**
 * A candidate is an entry whose prefix the request's path has. `target` is the path that matched, without any malformed
 * end.
 */
interface Candidate {
  readonly match: RowMatch;
  readonly target: string;
}

export class Misses {
  readonly resolver: Resolver;

  /** `rows` are the table's `misses`: one catch-all row for each include or `host` that has an `errorView`. */
  constructor(rows: readonly Row[], { hosts, bounds }: Resolver) {
    this.resolver = new Resolver({ rows, hosts }, bounds);
  }

  /** Finds the entry with the longest prefix that the raw path has. Among equal prefixes the innermost entry wins. */
  find(path: string, hostname: string | undefined): Candidate | undefined {
    const readable = readablePart(path, this.resolver.bounds.maxPathLength);
    const below = this.#candidates(readable, hostname);
    // `/api` belongs to the include `api/` too, so the path is also tried with a slash added.
    const bare = readable.endsWith('/') ? [] : this.#candidates(`${readable}/`, hostname);
    const all = [...bare.filter(({ match }) => !below.some((each) => each.match.route === match.route)), ...below];
    if (all.length < 2) return all.at(0);
    return all.toSorted((a, b) => this.#prefixLength(b) - this.#prefixLength(a))[0];
  }

  #candidates(target: string, hostname: string | undefined): Candidate[] {
    return Array.from(this.resolver.matchesOf(target, hostname, 0), (match) => ({ match, target }));
  }

  #prefixLength({ match, target }: Candidate): number {
    const { bounds } = this.resolver;
    const text = (readPath(target, bounds) as string).slice(bounds.base.length);
    const last = stretchesIn(match.route, text).at(-1);
    return last && !last.isValue && last.end === text.length ? last.start : text.length;
  }
}

/** Returns the path, cut before the first segment that is malformed or that makes it too long. */
function readablePart(path: string, longest: number): string {
  if (path.length <= longest && decodePath(path) !== undefined) return path;
  const segments = path.slice(0, longest).split('/').slice(0, -1);
  const malformed = segments.findIndex((segment) => decodePath(segment) === undefined);
  return `${segments.slice(0, malformed < 0 ? Infinity : malformed).join('/')}/`;
}
