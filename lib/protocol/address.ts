import type { Authority } from '../url/host.js';
import { toLocation } from '../url/location.js';
import { splitTarget, toggleSlash } from '../url/target.js';

/** Where a framework has mounted the handler, as the client sent it. */
export interface Mount {
  readonly path: string;
  /** The request was for the mount point itself, with no slash after it. */
  readonly isBare: boolean;
}

export const UNMOUNTED: Mount = { path: '', isBare: false };

/** All that routing knows of a request. */
export interface Address {
  readonly method: string;
  /** What remains below the mount point, as it was sent. */
  readonly target: string;
  /** Read only for a table with hosts. */
  readonly authority: Authority;
  /** What a proxy and a framework have cut off, ready to start a link. */
  mount: string;
  /** The request was for the mount point itself, with no slash after it. */
  readonly isBare: boolean;
  /** The path has a dot segment or a backslash, so no row may answer it. */
  readonly isAmbiguous: boolean;
}

/** The request's `path` with its last slash added or removed. */
export function twinOf({ isBare }: Address, path: string): string | undefined {
  return isBare ? path : toggleSlash(path);
}

/** The `Location` for another raw path below the mount point, with the request's query. */
export function locationOf({ target, mount }: Address, path: string): string | undefined {
  return toLocation(mount + path, splitTarget(target).query);
}
