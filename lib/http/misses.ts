// Which include or `host` answers a request that no row does.
import { Resolver, type RowMatch } from '../resolve/resolver.js';
import { stretchesIn } from '../resolve/stretches.js';
import { Row } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import { decodePath } from '../url/decode.js';

/** An entry whose prefix a request has. `target` is the raw path that matched, which is as much as could be read. */
interface Candidate {
  readonly match: RowMatch;
  readonly target: string;
}

export class Misses {
  readonly resolver: Resolver;

  /** `rows` are the table's `misses`. */
  constructor(rows: readonly Row[], { hosts, bounds }: Resolver) {
    this.resolver = new Resolver({ rows, hosts }, bounds);
  }

  /** Finds the entry with the longest prefix that the raw path has. Among equal prefixes the innermost entry wins. */
  find(path: string, hostname: string | undefined): Candidate | undefined {
    const readable = readablePart(path, this.resolver.bounds.maxPathLength);
    const below = this.#candidates(readable, hostname);
    // `/api` belongs to `api/` too, and no other prefix can be longer than the whole path.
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

/** The path, or its segments before the first that is malformed or makes it too long. */
function readablePart(path: string, longest: number): string {
  if (path.length <= longest && decodePath(path) !== undefined) return path;
  const segments = path.slice(0, longest).split('/').slice(0, -1);
  const malformed = segments.findIndex((segment) => decodePath(segment) === undefined);
  return `${segments.slice(0, malformed < 0 ? Infinity : malformed).join('/')}/`;
}
