import type { Authority } from '../url/host.js';
import { toLocation } from '../url/location.js';
import { splitTarget, toggleSlash } from '../url/target.js';

/** Says where a framework has mounted the handler. `path` is spelled as the client sent it. */
export interface Mount {
  readonly path: string;
  /** True if the request was for the mount point itself, with no slash after it. */
  readonly isBare: boolean;
}

export const UNMOUNTED: Mount = { path: '', isBare: false };

/** An address holds everything about a request that routing uses. */
export interface Address {
  readonly method: string;
  /** The part of the request's target that is below the mount point, as it was sent. */
  readonly target: string;
  /** The request's host name and port. They are filled in only if the table has a `host` entry. */
  readonly authority: Authority;
  /** The prefix that a proxy and a framework have cut off, encoded so that a link can start with it. */
  mount: string;
  /** True if the request was for the mount point itself, with no slash after it. */
  readonly isBare: boolean;
  /**
   * True if the path has a dot segment or a backslash. No row may answer such a path, because proxies read it in
   * different ways.
   */
  readonly isAmbiguous: boolean;
}

/**
 * Returns the path's slash twin: the path with its last slash added or removed. For a bare mount point, `path` already
 * has the added slash.
 */
export function twinOf({ isBare }: Address, path: string): string | undefined {
  return isBare ? path : toggleSlash(path);
}

/** Returns the `Location` header for a raw path below the mount point. It keeps the request's query. */
export function locationOf({ target, mount }: Address, path: string): string | undefined {
  return toLocation(mount + path, splitTarget(target).query);
}
