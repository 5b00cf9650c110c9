// Builds and sends the response to a GET or HEAD request for a static file, for the Node handler and the Fetch handler.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { addToFetch, headerIn, mergeHeaders, type HeaderFields } from '../protocol/headers.js';
import { addToNode } from '../protocol/page.js';
import { selectionFor, type Version } from './conditions.js';
import { contentTypeOf } from './content-types.js';
import { CHUNK_SIZE, chunksOf, reopenedChunks, type OpenFile } from './find-file.js';

/** If middleware has already set one of these headers, the static file's response keeps the middleware's value. */
const KEPT_HEADERS = ['Content-Type', 'Cache-Control', 'ETag'];

type Body = Uint8Array | AsyncGenerator<Uint8Array> | null;

export interface FileAnswer {
  readonly status: number;
  readonly headers: HeaderFields;
  readonly body: Body;
}

/**
 * Builds the status, headers and body with which a file is served. `own` holds the headers from the `headers` option of
 * `staticFiles`. A small body is read into memory at once, and a large one is streamed.
 */
export async function answerFor(
  request: Request | IncomingMessage,
  res: ServerResponse | undefined,
  file: OpenFile & { readonly path: string; readonly version: Version },
  own: HeaderFields,
): Promise<FileAnswer> {
  const { version } = file;
  const defaults = {
    'Content-Type': contentTypeOf(file.path),
    'Cache-Control': 'no-cache',
    'X-Content-Type-Options': 'nosniff',
    'Accept-Ranges': 'bytes',
    ETag: version.etag,
    'Last-Modified': version.isDateSure ? new Date(version.modified).toUTCString() : [],
  };
  const preset = KEPT_HEADERS.flatMap((name) => (res?.hasHeader(name) ? [[name, String(res.getHeader(name))]] : []));
  const headers = mergeHeaders(defaults, own, Object.fromEntries(preset) as HeaderFields);

  const method = request.method as string;
  const header = (name: string): string | undefined =>
    res
      ? (request as IncomingMessage).headers[name]?.toString()
      : ((request as Request).headers.get(name) ?? undefined);
  const ownDate = headerIn(own, 'last-modified');
  const selection = selectionFor(method, header, {
    ...version,
    ...(ownDate !== undefined && { modified: Date.parse(ownDate), isDateSure: true }),
    etag: headerIn(headers, 'etag') ?? version.etag,
  });
  if (!('start' in selection)) {
    const { status } = selection;
    if (status === 304) {
      return { status, headers: mergeHeaders(headers, { 'Content-Type': [], 'Accept-Ranges': [] }), body: null };
    }
    return { status, headers: status === 416 ? { 'Content-Range': `bytes */${version.size}` } : {}, body: null };
  }

  const { status, start, end } = selection;
  const extent = {
    'Content-Length': String(end - start),
    'Content-Range': status === 206 ? `bytes ${start}-${end - 1}/${version.size}` : [],
  };
  let body: Body = null;
  if (method !== 'HEAD' && end - start > CHUNK_SIZE) {
    body = reopenedChunks(file, start, end);
  } else if (method !== 'HEAD') {
    const chunks: Uint8Array[] = [];
    for await (const chunk of chunksOf(file.handle, start, end)) chunks.push(chunk);
    body = Buffer.concat(chunks);
  }
  return { status, headers: mergeHeaders(headers, extent), body };
}

export function fileResponse({ status, headers, body }: FileAnswer): Response {
  const init = { status, headers: addToFetch(new Headers(), headers) };
  if (body === null || body instanceof Uint8Array) return new Response(body, init);
  const stream = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await body.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      async cancel() {
        await body.return(undefined);
      },
    },
    { highWaterMark: 0 },
  );
  return new Response(stream, init);
}

export async function sendFile(
  req: IncomingMessage,
  res: ServerResponse,
  { status, headers, body }: FileAnswer,
): Promise<void> {
  addToNode(res, headers);
  res.writeHead(status);
  if (body === null || body instanceof Uint8Array) return void res.end(body ?? undefined);
  await copy(body, req, res);
  res.end();
}

/**
 * Streams a file's chunks into the response, and stops if the client disconnects.
 *
 * Node's `stream.pipeline` is not used, because it can miss a disconnect and leave the file open. That happens when a
 * client sends several requests at once on one connection, and then disconnects. A response that was still waiting for
 * its turn never emits the `close` event that `pipeline` relies on.
 */
async function copy(chunks: AsyncIterable<Uint8Array>, req: IncomingMessage, res: ServerResponse): Promise<void> {
  const isCut = (): boolean => res.destroyed || req.socket.destroyed;
  let wake = (): void => {};
  const onChange = (): void => wake();
  // To notice a client's disconnect, this function listens for `close` on the request. But an HTTP/1 request emits
  // `close` early, as soon as its body has been read. If that has already happened, the socket is watched instead.
  const sender = req.destroyed && req.httpVersionMajor < 2 ? req.socket : req;
  // Do not chain these calls: the `compression` middleware patches `res.on('drain')` to return its own stream, not
  // `res`.
  res.on('drain', onChange);
  res.on('close', onChange);
  sender.on('close', onChange);
  try {
    for await (const chunk of chunks) {
      if (isCut()) return;
      if (!res.write(chunk) && !isCut()) await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    res.off('drain', onChange);
    res.off('close', onChange);
    sender.off('close', onChange);
  }
}
