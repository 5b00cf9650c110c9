import { constants, open, realpath, type FileHandle } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { isAbsolute, join, relative, sep } from 'node:path';
import { Miss } from '../http/http-error.js';
import { plainPage, sendPage } from '../http/page.js';
import { judge } from './conditions.js';
import { contentTypeOf } from './content-types.js';

const CHUNK_SIZE = 64 * 1024;
const NOT_THERE = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ENXIO', 'EACCES', 'EPERM'];

/** On Windows a colon starts a drive or a hidden stream. */
function isServable(segment: string): boolean {
  if (segment === '' || segment.includes('\\') || segment.includes('\0') || (sep === '\\' && segment.includes(':'))) {
    return false;
  }
  return segment[0] !== '.' || segment === '.well-known';
}

/** The path is judged twice: as it was asked for, and where its symbolic links lead. */
async function openWithin(root: string, path: string): Promise<FileHandle> {
  try {
    if (path.split('/').every(isServable)) {
      const [realRoot, realFile] = await Promise.all([realpath(root), realpath(join(root, path))]);
      const inside = relative(realRoot, realFile);
      // Without O_NONBLOCK, opening a named pipe would wait for ever.
      if (!isAbsolute(inside) && inside.split(sep).every(isServable)) {
        return await open(realFile, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
      }
    }
  } catch (error) {
    if (!NOT_THERE.includes((error as NodeJS.ErrnoException).code as string)) throw error;
  }
  throw new Miss();
}

export async function sendFile(req: IncomingMessage, res: ServerResponse, root: string, path: string): Promise<void> {
  const file = await openWithin(root, path);
  try {
    const stats = await file.stat({ bigint: true });
    if (!stats.isFile()) throw new Miss();
    const size = Number(stats.size);
    const etag = `"${size.toString(36)}-${stats.mtimeNs.toString(36)}"`;
    // Last-Modified may not lie in the future.
    const modified = 1000 * Math.floor(Math.min(Number(stats.mtimeMs), Date.now()) / 1000);
    const validators = { ETag: etag, 'Last-Modified': new Date(modified).toUTCString() };

    const verdict = judge(req.method, req.headers, { etag, modified, size });
    if (!('start' in verdict)) {
      if (verdict.status === 304) res.writeHead(304, validators).end();
      else {
        sendPage(res, plainPage(verdict.status, verdict.status === 416 ? { 'Content-Range': `bytes */${size}` } : {}));
      }
      return;
    }
    const { status, start, end } = verdict;
    res.writeHead(status, {
      'Content-Type': contentTypeOf(path),
      'Content-Length': end - start,
      'X-Content-Type-Options': 'nosniff',
      'Accept-Ranges': 'bytes',
      ...validators,
      ...(status === 206 && { 'Content-Range': `bytes ${start}-${end - 1}/${size}` }),
    });
    if (req.method !== 'HEAD') await copy(file, start, end, req, res);
    res.end();
  } finally {
    await file.close();
  }
}

/**
 * Not `pipeline`: a pipelined response that still waits for its turn is never told that the client
 * has gone, and would keep its file open. Its request is told.
 */
async function copy(
  file: FileHandle,
  start: number,
  end: number,
  req: IncomingMessage,
  res: ServerResponse,
): Promise<void> {
  const isCut = (): boolean => res.destroyed || req.socket.destroyed;
  let wake = (): void => {};
  const onChange = (): void => wake();
  // A request whose body was read has closed already.
  const sender = req.destroyed ? req.socket : req;
  res.on('drain', onChange).on('close', onChange);
  sender.on('close', onChange);
  try {
    for (let at = start; at < end && !isCut();) {
      const { buffer, bytesRead } = await file.read(
        Buffer.allocUnsafe(Math.min(CHUNK_SIZE, end - at)),
        0,
        undefined,
        at,
      );
      if (bytesRead === 0) throw new Error('a file became shorter while it was being sent');
      at += bytesRead;
      if (!res.write(buffer.subarray(0, bytesRead)) && at < end && !isCut()) {
        await new Promise<void>((resolve) => (wake = resolve));
      }
    }
  } finally {
    res.off('drain', onChange).off('close', onChange);
    sender.off('close', onChange);
  }
}
