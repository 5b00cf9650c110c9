// Implements the view of `staticFiles`: it finds the file that a request means, and answers according to the method.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { locationOf, twinOf } from '../protocol/address.js';
import type { HeaderFields } from '../protocol/headers.js';
import { HttpError } from '../protocol/http-error.js';
import { redirectPage } from '../protocol/page.js';
import { answerOtherMethod, readCall, refuseCall, reply } from '../views/view-call.js';
import { PASSES, type Callable } from '../views/marks.js';
import { decodePath } from '../url/decode.js';
import { splitTarget } from '../url/target.js';
import { findFile } from './find-file.js';
import { answerFor, fileResponse, sendFile, type FileAnswer } from './send-file.js';
import { Versions } from './versions.js';

export interface Folder {
  readonly root: string;
  readonly index: string | undefined;
  readonly headersFor: (path: string) => HeaderFields;
}

export function fileView({ root, index, headersFor }: Folder): Callable {
  const versions = new Versions();

  const view: Callable = async function staticFiles(...given) {
    const call = readCall(given);
    const { method, context, exchange } = call;
    const res = call.res as ServerResponse | undefined;
    const pass = (): unknown => {
      if (!exchange) throw new HttpError(404);
      return context?.pass();
    };
    const asked = String(context?.kwargs.path ?? '');
    const sent = splitTarget(exchange?.address.target ?? (given[0] as { url: string }).url).path;
    // An encoded slash could bypass a login check. Suppose that an earlier route guards `private/`. A request for
    // `private%2Fx` does not match that route, but here it decodes to the file `private/x`. So the view passes on such
    // a request.
    if (/%2f/i.test(sent) && hidesSlash(sent, asked)) return pass();

    const isFolder = asked === '' || asked.endsWith('/');
    let path = isFolder ? undefined : asked;
    let file = path === undefined ? undefined : await findFile(root, path);
    const isIndex = !file && index !== undefined;
    if (isIndex) file = await findFile(root, (path = isFolder ? asked + index : `${asked}/${index}`));
    if (!file || path === undefined) return pass();

    // Relative links in an index page work only if the folder's URL ends in a slash, so `/static/guide` is redirected
    // to `/static/guide/`. The slash must lead to the same folder, or the router could redirect back. Below an include
    // at `<path:p>`, it does not: `p` takes the folder's name as well.
    const lacksSlash = isIndex && exchange && (!sent.endsWith('/') || exchange.address.isBare) && method !== 'OPTIONS';
    const withSlash = lacksSlash ? exchange.kwargsWithSlash?.() : undefined;
    const needsSlash = exchange && withSlash && (withSlash.path ?? '') === (isFolder ? asked : `${asked}/`);
    let answer: FileAnswer | undefined;
    try {
      if (!needsSlash && (method === 'GET' || method === 'HEAD')) {
        const found = { ...file, path, version: await versions.of(path, file) };
        answer = await answerFor(given[0] as Request | IncomingMessage, res, found, headersFor(path));
      }
    } finally {
      await file.handle.close();
    }

    if (needsSlash) {
      const { address } = exchange;
      const location = locationOf(address, twinOf(address, splitTarget(address.target).path) as string);
      return location === undefined ? pass() : reply(call, redirectPage(308, location));
    }
    if (!answer) return answerOtherMethod(call, 'GET, HEAD, OPTIONS');
    if (answer.status >= 400) return refuseCall(call, answer.status, answer.headers);
    return res ? sendFile(given[0] as IncomingMessage, res, answer) : fileResponse(answer);
  };
  return Object.assign(view, { [PASSES]: true });
}

/**
 * Returns true if the client wrote a slash in the file's path as `%2F`. For example, the raw URL path `sent` is
 * `/static/a%2Fb`, and the decoded file path `asked` is `a/b`.
 */
function hidesSlash(sent: string, asked: string): boolean {
  // Trailing slashes are ignored, because the router may have added or removed one to make the row match.
  const end = asked.replace(/\/$/, '');
  return !decodePath(sent)?.replace(/\/$/, '').endsWith(end);
}
