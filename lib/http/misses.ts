// Which include or `host` answers a request that no row does.
import { Resolver, type RowMatch } from '../resolve/resolver.js';
import { stretchesIn } from '../resolve/stretches.js';
import { Row } from '../table/row.js';
import { readPath } from '../url/bounds.js';
import { decodePath } from '../url/decode.js';

export class Misses {
  readonly resolver: Resolver;

  /** `rows` are the table's `misses`. */
  constructor(rows: readonly Row[], { hosts, bounds }: Resolver) {
    this.resolver = new Resolver({ rows, hosts }, bounds);
  }

  /** The one with the longest prefix, and of those the innermost. `target` is as much of the raw path as can be read. */
  find(path: string, hostname: string | undefined): { match: RowMatch; target: string } | undefined {
    const { resolver } = this;
    const target = readablePart(path, resolver.bounds.maxPathLength);
    const matches = [...resolver.matchesOf(target, hostname, 0)];
    if (matches.length < 2) return matches[0] && { match: matches[0], target };
    const text = (readPath(target, resolver.bounds) as string).slice(resolver.bounds.base.length);
    const restOf = ({ route }: RowMatch): number => {
      const last = stretchesIn(route, text).at(-1);
      return last && !last.isValue && last.end === text.length ? last.end - last.start : 0;
    };
    return { match: matches.toSorted((a, b) => restOf(a) - restOf(b))[0], target };
  }
}

/** The path, or its segments before the first that is malformed or makes it too long. */
function readablePart(path: string, longest: number): string {
  if (path.length <= longest && decodePath(path) !== undefined) return path;
  const segments = path.slice(0, longest).split('/').slice(0, -1);
  const malformed = segments.findIndex((segment) => decodePath(segment) === undefined);
  return `${segments.slice(0, malformed < 0 ? Infinity : malformed).join('/')}/`;
}
