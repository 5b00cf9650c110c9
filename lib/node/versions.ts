// A file's validators. Its time is trusted only where it tells the file's versions apart.
import { createHash } from 'node:crypto';
import type { Version } from './conditions.js';
import { chunksOf, stampOf, type OpenFile } from './find-file.js';

/** Reproducible builds fix all file times to a day in 1970, 1980 or 1985. */
const EARLIEST_REAL_TIME = Date.UTC(1990, 0);
/** A larger file with a time finer than a second is known by that time, and not read. */
const LARGEST_ALWAYS_HASHED = 4 * 1024 * 1024;
/** The coarsest tick of a file system's clock. A file that changed more lately may change again unseen. */
const TICK_MS = 2000;
const MOST_REMEMBERED = 20_000;

interface Known {
  readonly stamp: string | undefined;
  readonly etag: Promise<string>;
  readonly modified: number;
  /** Whether another version has been served with the same time. */
  readonly isDateShared: Promise<boolean>;
}

async function etagOf({ handle, stats }: OpenFile): Promise<string> {
  const { size, mtimeMs, mtimeNs } = stats;
  if (size > LARGEST_ALWAYS_HASHED && mtimeMs >= EARLIEST_REAL_TIME && mtimeNs % 1_000_000_000n !== 0n) {
    return `"${size.toString(36)}-${mtimeNs.toString(36)}"`;
  }
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(handle, 0, Number(size))) hash.update(chunk);
  return `"${hash.digest('base64url').slice(0, 22)}"`;
}

export class Versions {
  readonly #known = new Map<string, Known>();

  /** `path` is the one below the root, which stays the same when a link is turned to a new file. */
  async of(path: string, file: OpenFile): Promise<Version> {
    const { stats } = file;
    const now = Date.now();
    const modified = stats.mtimeMs < EARLIEST_REAL_TIME ? NaN : 1000 * Number(stats.mtimeMs / 1000n);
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
    // Until its second is over, the file may change again and keep its date.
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
