import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rest } from '../define/converters.js';
import { variable } from '../define/elements.js';
import { urlSugar } from '../define/entries.js';
import { show } from '../errors/messages.js';
import { readOptions, refuse, within } from '../errors/options.js';
import { byMethod } from '../http/by-method.js';
import type { Scalar } from '../types/elements.js';
import type { Entry, RouteType } from '../types/entries.js';
import type { FromArguments } from '../types/infer-routes.js';
import type { NodeView } from './node-handler.js';
import { sendFile } from './send-file.js';

type Options<Name> = { readonly name?: Name } &
  /** `root` is the folder to serve; a relative one starts at the working directory. */
  (
    | { readonly root: string | URL; readonly view?: undefined }
    /** `view` serves in place of the built-in view, and gets any `root` among its kwargs. */
    | { readonly root?: string | URL | undefined; readonly view: NodeView<{ path: string; root: string }> | string }
  );

/** An entry that serves the files in `root` under `prefix`. Named, it reverses with `{ path }`. */
export function staticFiles<Name extends string | undefined = undefined>(
  prefix: string,
  options: Options<Name>,
): FromArguments<Name, Entry<RouteType<Name, { path: string }, { path: Scalar }, NodeView<{ path: string }>>>>;
export function staticFiles(prefix: string, options: unknown): Entry {
  return within(
    () => `staticFiles(${show(prefix)})`,
    () => {
      if (typeof prefix !== 'string' || /^(?:\w+:)?\/\//.test(prefix)) {
        refuse('the prefix must be a path such as "static"');
      }
      const { root: given, view, name } = readOptions(options, ['root', 'view', 'name']);
      const root = given === undefined && view !== undefined ? undefined : readRoot(given);
      const folder = prefix.replace(/^\/|\/$/g, '');
      const elements = [...(folder === '' ? [] : [folder]), variable('path', rest, { suffix: '' })];
      const serve: NodeView<{ path: string }> = (req, res, context) => {
        if (context === undefined) throw new TypeError('staticFiles() works only with toNodeHandler()');
        return sendFile(req, res, root as string, context.kwargs.path);
      };
      const kwargs = view !== undefined && root !== undefined ? { root } : undefined;
      return urlSugar(elements, view ?? byMethod({ GET: serve }), { name: name as string | undefined, kwargs });
    },
  );
}

function readRoot(root: unknown): string {
  if (root instanceof URL && root.protocol === 'file:') return resolve(fileURLToPath(root));
  return typeof root === 'string' && root !== ''
    ? resolve(root)
    : refuse(`root must be the folder to serve, as a path or a file URL, not ${show(root)}`);
}
