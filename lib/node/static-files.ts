import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rest } from '../define/converters.js';
import { optional, variable } from '../define/elements.js';
import { SCOPE_OPTION_NAMES } from '../define/entry-options.js';
import { urlSugar } from '../define/sugar.js';
import { messageOf, show } from '../input/messages.js';
import { readOptions, refuse, refuseSpareUse, within } from '../input/options.js';
import { readHeaders, type GivenHeaders } from '../protocol/headers.js';
import { LOCAL_KWARGS } from '../views/marks.js';
import type { Scalar } from '../types/elements.js';
import type { Entry, EntryOptions, Middleware, RouteType, ScopeOptions } from '../types/entries.js';
import type { FromArguments, Used } from '../types/infer-routes.js';
import { fileView, type Folder } from './file-view.js';
import type { NodeView } from './node-handler.js';

type FileHeaders = GivenHeaders | ((path: string) => GivenHeaders | undefined);

type FileOptions<Name, Use extends Middleware, Index, ViewName, ErrorView extends Middleware> = {
  /** The route's name, for writing links to files, as in `reverse(name, { path: 'css/site.css' })`. */
  readonly name?: Name;
} & ScopeOptions<Use, ErrorView> &
  (
    | {
        /** The folder to serve, as a path or a file URL. A relative path starts at the working directory. */
        readonly root: string | URL;
        /** The file to serve for a folder, such as `'index.html'`. */
        readonly index?: Index;
        /**
         * Response headers to add or replace; a value of `null` removes a header. To vary them by file, give a
         * function, which is called with the file's path relative to `root`.
         */
        readonly headers?: FileHeaders | undefined;
        readonly view?: undefined;
      }
    | {
        /** The folder to serve. Your own `view` receives its absolute path as `context.kwargs.root`. */
        readonly root?: string | URL | undefined;
        /**
         * Your own view for serving the files. It gets `path` and `root` in `context.kwargs`. It replaces the built-in
         * view, so it must do its own safety checks, such as refusing a path outside `root`.
         */
        readonly view: NodeView<{ path: string; root: string }> | ViewName;
      }
  );

/**
 * Makes a route that serves the files in a folder, with the Node handler or the Fetch handler. If the requested file
 * does not exist, the view passes, so that later routes get their turn.
 *
 * @param prefix The URL prefix, such as `'static'`. With `''` the files are served from the site's root.
 * @param options The folder to serve in `root`, and an entry's options such as `name` and `use`.
 * @throws {DefinitionError} If the prefix is not a path, `root` is missing, or an option is wrong.
 * @example
 * const router = createRouter([staticFiles('static', { root: 'public', name: 'static' })]);
 * router.reverse('static', { path: 'css/site.css' }); // => '/static/css/site.css'
 */
export function staticFiles<
  Name extends string | undefined = undefined,
  Use extends Middleware = never,
  Index extends string | undefined = undefined,
  ViewName extends string = never,
  ErrorView extends Middleware = never,
>(
  prefix: string,
  options: FileOptions<Name, Use, Index, ViewName, ErrorView>,
): FromArguments<
  Name,
  Entry<
    RouteType<
      Name,
      [Index] extends [undefined] ? { path: string } : { path?: string },
      [Index] extends [undefined] ? { path: Scalar } : { path?: Scalar | null | undefined },
      (...given: unknown[]) => Response | Promise<Response>,
      Name,
      ViewName,
      Used<Use, ErrorView>
    >
  >
>;
export function staticFiles(prefix: string, given: unknown, ...spare: unknown[]): Entry {
  refuseSpareUse(spare, 'staticFiles', prefix, 'staticFiles(prefix, { root, use })');
  return within(
    () => `staticFiles(${show(prefix)})`,
    () => {
      if (typeof prefix !== 'string' || /^(?:\w+:)?\/\//.test(prefix)) {
        refuse('the prefix must be a path such as "static"');
      }
      const {
        root: folder,
        view,
        index,
        headers,
        ...shared
      } = readOptions(given, ['root', 'index', 'headers', 'view', 'name', ...SCOPE_OPTION_NAMES]);
      if (view !== undefined && (index !== undefined || headers !== undefined)) {
        refuse('index and headers are for the built-in view, which view replaces');
      }
      if (index !== undefined && (typeof index !== 'string' || !/^[^./\\][^/\\]*$/.test(index))) {
        refuse(`index must be a file name such as "index.html", not ${show(index)}`);
      }
      const root = folder === undefined && view !== undefined ? undefined : readRoot(folder);
      const start = prefix.replace(/^\/|\/$/g, '');
      const path = variable('path', rest, { suffix: '' });
      const elements = [...(start === '' ? [] : [start]), index === undefined ? path : optional(path)];
      const kwargs = view !== undefined && root !== undefined ? localKwargs({ root }) : undefined;
      const target = view ?? fileView({ root: root as string, index, headersFor: readFileHeaders(headers) });
      return urlSugar(elements, target, { ...(shared as EntryOptions), kwargs });
    },
  );
}

/**
 * Marks a route's extra kwargs so that the lock file omits their values. These hold an absolute folder path, which
 * differs between machines. The mark is on the prototype, so that it is not copied into `context.kwargs` with the
 * values.
 */
function localKwargs(kwargs: object): object {
  return Object.freeze(Object.assign(Object.create({ [LOCAL_KWARGS]: true }) as object, kwargs));
}

function readFileHeaders(headers: unknown): Folder['headersFor'] {
  if (typeof headers === 'function') return (path) => readHeaders(headers(path));
  try {
    const fixed = readHeaders(headers);
    return () => fixed;
  } catch (error) {
    return refuse(messageOf(error));
  }
}

function readRoot(root: unknown): string {
  if (root instanceof URL && root.protocol === 'file:') return resolve(fileURLToPath(root));
  return typeof root === 'string' && root !== ''
    ? resolve(root)
    : refuse(`root must be the folder to serve, as a path or a file URL, not ${show(root)}`);
}
