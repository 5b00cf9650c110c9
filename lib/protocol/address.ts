import type { Authority } from '../url/host.js';
import { toLocation } from '../url/location.js';
import { splitTarget, toggleSlash } from '../url/target.js';

/**
 * The mount point that a framework has cut off, such as `/app` after Express's `app.use('/app', handler)`. `path` is
 * not decoded: it is as the client sent it.
 */
export interface Mount {
  readonly path: string;
  /** True if the request was for exactly the mount point with no trailing slash: `/app`, but not `/app/`. */
  readonly isBare: boolean;
}

export const UNMOUNTED: Mount = { path: '', isBare: false };

/** Holds all the details of a request that routing needs. */
export interface Address {
  readonly method: string;
  /**
   * The requested URL, not decoded, without the mount point. For example, a handler mounted at `/app` gets `/a/?x=1`
   * for `/app/a/?x=1`.
   */
  readonly target: string;
  /** The request's host name and port. They are filled in only if some route is restricted to a host, with `host()`. */
  readonly authority: Authority;
  /** The mount point, such as `/app`. It is percent-encoded, ready to be put back at the start of links. */
  mount: string;
  /** True if the request was for exactly the mount point with no trailing slash: `/app`, but not `/app/`. */
  readonly isBare: boolean;
  /**
   * True if the path has a `.` or `..` segment or a backslash. No row may match such a path, because proxies disagree
   * about what it means.
   */
  readonly isAmbiguous: boolean;
}

/** Returns the path's slash twin. */
export function twinOf({ isBare }: Address, path: string): string | undefined {
  // `isBare` is set for a request to the mount point without its slash, such as `/app`. Its twin is `/app/`, which is
  // the path `/` below that mount point, and `path` already is `/`.
  return isBare ? path : toggleSlash(path);
}

/**
 * Returns the `Location` header for a redirect to `path`, which must be percent-encoded already. It adds the mount
 * point, and keeps the request's query string.
 */
export function locationOf({ target, mount }: Address, path: string): string | undefined {
  return toLocation(mount + path, splitTarget(target).query);
}
