// Opens the file that a request names, if it may be served, and reads it.
import type { BigIntStats } from 'node:fs';
import { constants, open, realpath, type FileHandle } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';

export const CHUNK_SIZE = 64 * 1024;
const NOT_THERE = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ENXIO', 'EACCES', 'EPERM'];

/**
 * Returns false for a path segment that is empty, starts with a dot (except `.well-known`), or could escape the served
 * folder. On Windows a colon is refused too, because it names a drive (`C:`) or an alternate data stream.
 */
function isServable(segment: string): boolean {
  if (segment === '' || segment.includes('\\') || segment.includes('\0') || (sep === '\\' && segment.includes(':'))) {
    return false;
  }
  return segment[0] !== '.' || segment === '.well-known';
}

/**
 * Checks one segment of a file's real path, after symbolic links have been followed. Hidden names such as `.git` are
 * refused. But a folder whose name starts with two dots is allowed, because Kubernetes mounts each file as a link, such
 * as `logo.png` to `..data/logo.png`.
 */
function mayBeLinkedTo(segment: string, at: number, segments: readonly string[]): boolean {
  return isServable(at < segments.length - 1 && segment.startsWith('..') ? segment.slice(2) : segment);
}

export interface OpenFile {
  readonly handle: FileHandle;
  readonly realPath: string;
  readonly stats: BigIntStats;
}

async function openReal(realPath: string): Promise<OpenFile | undefined> {
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  const handle = await open(realPath, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  let stats: BigIntStats | undefined;
  try {
    stats = await handle.stat({ bigint: true });
    return stats.isFile() ? { handle, realPath, stats } : undefined;
  } finally {
    if (!stats?.isFile()) await handle.close();
  }
}

/**
 * Opens a file below `root`, or returns `undefined` if it is missing or may not be served. For example, a hidden file
 * such as `.env` is refused, and so is a symbolic link that leads outside `root`.
 */
export async function findFile(root: string, path: string): Promise<OpenFile | undefined> {
  if (!path.split('/').every(isServable)) return undefined;
  try {
    const [realRoot, realPath] = await Promise.all([realpath(root), realpath(join(root, path))]);
    const inside = relative(realRoot, realPath);
    return !isAbsolute(inside) && inside.split(sep).every(mayBeLinkedTo) ? await openReal(realPath) : undefined;
  } catch (error) {
    if (NOT_THERE.includes((error as NodeJS.ErrnoException).code as string)) return undefined;
    throw error;
  }
}

/**
 * Returns a fingerprint of the file's metadata, used to detect that its content has changed. A change goes unnoticed
 * only if two writes happen within one tick of the file system's clock.
 */
export function stampOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
}

/** Reads the file in chunks, from byte `start` up to but not including `end`. */
export async function* chunksOf(handle: FileHandle, start: number, end: number): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end;) {
    const buffer = new Uint8Array(Math.min(CHUNK_SIZE, end - at));
    const { bytesRead } = await handle.read(buffer, 0, buffer.length, at);
    if (bytesRead === 0) throw new Error('a file became shorter while it was being sent');
    at += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/**
 * Reopens a file and reads it in chunks, for the body of a response. The file is opened only when the first chunk is
 * requested, so a response whose body is never read leaks no file handle.
 */
export async function* reopenedChunks(
  { realPath, stats }: OpenFile,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  const file = await openReal(realPath);
  try {
    // The response's headers were computed when the file was first opened, so the reopened file must be the same one
    // (the same inode). The sizes are not compared, because a file that has grown, such as a log, still holds the bytes
    // that the headers promised.
    if (file?.stats.ino !== stats.ino) throw new Error('a file was replaced while it was being sent');
    yield* chunksOf(file.handle, start, end);
  } finally {
    await file?.handle.close();
  }
}
