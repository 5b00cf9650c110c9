// What `peers/` offers once it is installed. It is plain JavaScript, so that the type checker does not need it.
import type { RouteSpec, Subject } from './shapes.js';

interface Peers {
  /** The names of those that resolve paths, that write links, and that answer requests. */
  readonly ROUTERS: readonly string[];
  readonly WRITERS: readonly string[];
  readonly SERVERS: readonly string[];
  subjectOf(name: string): Subject;
  githubRoutes(): RouteSpec[];
  /** A module that exports a Fetch `handler` for these routes. */
  siteOf(server: string, routes: readonly RouteSpec[]): string;
  /** A module with all that it imports, minified. */
  bundle(source: string): string;
  /** The module with the addresses of the packages that it imports, so that it runs from any folder. */
  located(source: string): string;
}

export function loadPeers(): Promise<Peers> {
  return import(new URL('../peers/index.js', import.meta.url).href);
}
