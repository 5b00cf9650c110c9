// Finds the custom error handler (`errorView`) for a miss. For example, `/api/typo` gets the `errorView` of the include
// at `api/`. A `host` entry can have one too.
import { respellingsOf } from '../resolve/letter-case.js';
import { Resolver, type RowMatch } from '../resolve/resolver.js';
import { stretchesIn } from '../resolve/stretches.js';
import { Row } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import { decodePath } from '../url/decode.js';

/** A miss row that matches a path. `target` is the spelling of the path that it matched. */
interface Candidate {
  readonly match: RowMatch;
  readonly target: string;
}

export class Misses {
  readonly resolver: Resolver;
  readonly #foldsCase: boolean;

  /** `rows` are the table's miss rows. */
  constructor(rows: readonly Row[], { hosts, bounds }: Resolver, foldsCase: boolean) {
    this.#foldsCase = foldsCase;
    this.resolver = new Resolver({ rows, hosts }, bounds);
  }

  /**
   * Finds the miss row whose error handler answers a 404 for `path`. The longest matching prefix wins, such as
   * `api/v1/` over `api/`. If nested includes have the same prefix, the innermost wins.
   */
  find(path: string, hostname: string | undefined): Candidate | undefined {
    const readable = readablePart(path, this.resolver.bounds.maxPathLength);
    const below = this.#candidates(readable, hostname);
    // A request for `/api` should get the 404 page of the include at `api/`, so the path is also tried with a slash
    // added.
    const bare = readable.endsWith('/') ? [] : this.#candidates(`${readable}/`, hostname);
    const all = [...bare.filter(({ match }) => !below.some((each) => each.match.route === match.route)), ...below];
    if (all.length < 2) return all.at(0);
    return all.toSorted((a, b) => this.#prefixLength(b) - this.#prefixLength(a))[0];
  }

  #candidates(path: string, hostname: string | undefined): Candidate[] {
    const spellings = this.#foldsCase ? [path, ...respellingsOf(this.resolver, path, hostname)] : [path];
    return spellings
      .flatMap((target) => Array.from(this.resolver.matchesOf(target, hostname, 0), (match) => ({ match, target })))
      .toSorted((a, b) => a.match.route.index - b.match.route.index);
  }

  #prefixLength({ match, target }: Candidate): number {
    const { bounds } = this.resolver;
    const text = (readPath(target, bounds) as string).slice(bounds.base.length);
    const last = stretchesIn(match.route, text).at(-1);
    return last && !last.isValue && last.end === text.length ? last.start : text.length;
  }
}

/**
 * Cuts the path off before the first segment that has a malformed escape or goes past `longest` characters. For
 * example, `/api/%zz/x` becomes `/api/`. A valid path is returned whole.
 */
function readablePart(path: string, longest: number): string {
  if (path.length <= longest && decodePath(path) !== undefined) return path;
  const segments = path.slice(0, longest).split('/').slice(0, -1);
  const malformed = segments.findIndex((segment) => decodePath(segment) === undefined);
  return `${segments.slice(0, malformed < 0 ? Infinity : malformed).join('/')}/`;
}
