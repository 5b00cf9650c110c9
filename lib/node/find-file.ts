// Opens the file that a request names, if it may be served, and reads it.
import type { BigIntStats } from 'node:fs';
import { constants, open, realpath, type FileHandle } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';

export const CHUNK_SIZE = 64 * 1024;
const NOT_THERE = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ENXIO', 'EACCES', 'EPERM'];

/** On Windows a colon starts a drive or a hidden stream. */
function isServable(segment: string): boolean {
  if (segment === '' || segment.includes('\\') || segment.includes('\0') || (sep === '\\' && segment.includes(':'))) {
    return false;
  }
  return segment[0] !== '.' || segment === '.well-known';
}

/** Kubernetes mounts each file as a link into a folder such as `..data`. */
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

/** The path is judged twice: as it was asked for, and where its symbolic links lead. */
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

/** What changes whenever a file's content does, but for two writes within one tick of the file system's clock. */
export function stampOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
}

/** `end` is exclusive. */
export async function* chunksOf(handle: FileHandle, start: number, end: number): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end;) {
    const buffer = new Uint8Array(Math.min(CHUNK_SIZE, end - at));
    const { bytesRead } = await handle.read(buffer, 0, buffer.length, at);
    if (bytesRead === 0) throw new Error('a file became shorter while it was being sent');
    at += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** The same from a file that has been closed. It is opened with the first chunk, so a body that nobody reads holds nothing. */
export async function* reopenedChunks(
  { realPath, stats }: OpenFile,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  const file = await openReal(realPath);
  try {
    // A file that is only growing, such as a log, still has the bytes that were announced.
    if (file?.stats.ino !== stats.ino) throw new Error('a file was replaced while it was being sent');
    yield* chunksOf(file.handle, start, end);
  } finally {
    await file?.handle.close();
  }
}
