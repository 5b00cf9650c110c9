// Works out a file's `ETag` and `Last-Modified` headers. `Last-Modified` is left out if the date cannot identify the
// file's version, as when the file has changed twice within one second.
import { createHash } from 'node:crypto';
import type { Version } from './conditions.js';
import { chunksOf, stampOf, type OpenFile } from './find-file.js';

/**
 * A modification time before 1990 is not trusted, because reproducible builds give every file the same fixed date, in
 * 1970, 1980 or 1985.
 */
const EARLIEST_REAL_TIME = Date.UTC(1990, 0);
/**
 * A file up to this size gets a hash of its content as its `ETag`. Hashing a larger file is slow, so its `ETag` is
 * normally made from its size and modification time.
 */
const LARGEST_ALWAYS_HASHED = 4 * 1024 * 1024;
/**
 * Some file systems store timestamps with a resolution of two seconds. A file changed within the last two seconds could
 * change again and keep its timestamp, so its cached `ETag` is not reused.
 */
const TICK_MS = 2000;
const MOST_REMEMBERED = 20_000;

interface Known {
  readonly stamp: string | undefined;
  readonly etag: Promise<string>;
  readonly modified: number;
  /**
   * True if this file was served earlier with different content but the same modification time. The date then cannot
   * show which version a client has cached, so no `Last-Modified` header is sent.
   */
  readonly isDateShared: Promise<boolean>;
}

async function etagOf({ handle, stats }: OpenFile): Promise<string> {
  const { size, mtimeMs, mtimeNs } = stats;
  // Hashing a large file is slow, so its `ETag` is made from its size and modification time. That is safe only if the
  // time changes with every edit. So the file is still hashed if its time is a fixed date from a reproducible build, or
  // is precise only to the second.
  if (size > LARGEST_ALWAYS_HASHED && mtimeMs >= EARLIEST_REAL_TIME && mtimeNs % 1_000_000_000n !== 0n) {
    return `"${size.toString(36)}-${mtimeNs.toString(36)}"`;
  }
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(handle, 0, Number(size))) hash.update(chunk);
  return `"${hash.digest('base64url').slice(0, 22)}"`;
}

/**
 * Caches the `ETag` and modification time of each served file. It holds `MOST_REMEMBERED` files at most, and drops the
 * oldest first.
 */
export class Versions {
  readonly #known = new Map<string, Known>();

  /** Returns the file's current `ETag`, modification time and size. */
  async of(path: string, file: OpenFile): Promise<Version> {
    const { stats } = file;
    const now = Date.now();
    const modified = stats.mtimeMs < EARLIEST_REAL_TIME ? NaN : 1000 * Number(stats.mtimeMs / 1000n);
    // The cache is keyed by the requested path, and not by the file's real path. A deployment may switch a symbolic
    // link from `v1/` to `v2/`, which changes the real path. We must still find the version that was served before, to
    // notice if the content has changed but the modification time has not.
    const before = this.#known.get(path);
    let known = before;
    if (!known || known.stamp !== stampOf(stats)) {
      const etag = etagOf(file);
      const isDateShared = before?.modified === modified ? differs(before, etag) : Promise.resolve(false);
      known = {
        stamp: now - Number(stats.ctimeMs) > TICK_MS ? stampOf(stats) : undefined,
        etag,
        modified,
        isDateShared,
      };
      if (this.#known.size >= MOST_REMEMBERED && !before) this.#known.delete(this.#known.keys().next().value as string);
      this.#known.set(path, known);
      etag.catch(() => this.#known.delete(path));
    }
    // `Last-Modified` has a resolution of one second. A file modified in the current second could change again and keep
    // the same date, so `isDateSure` is false until that second is over.
    return {
      etag: await known.etag,
      modified,
      isDateSure: now >= modified + 1000 && !(await known.isDateShared),
      size: Number(stats.size),
    };
  }
}

async function differs(before: Known, etag: Promise<string>): Promise<boolean> {
  const [old, current] = await Promise.all([before.etag, etag]).catch(() => ['', 'unknown']);
  return old !== current || before.isDateShared;
}
