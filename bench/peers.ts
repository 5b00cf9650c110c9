// What `peers/` offers once it is installed. It is plain JavaScript, so that the type checker does not need it.
import type { RouteSpec, Subject } from './shapes.js';

interface Peers {
  readonly PEERS: Readonly<Record<string, Subject>>;
  /** Those that write links. */
  readonly WRITERS: readonly string[];
  githubRoutes(): RouteSpec[];
  /** The minified and gzipped bytes of a bundle that imports these names. */
  bundleSize(names: readonly string[]): number;
}

export function loadPeers(): Promise<Peers> {
  return import(new URL('../peers/index.js', import.meta.url).href);
}
