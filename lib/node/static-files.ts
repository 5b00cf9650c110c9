import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rest } from '../define/converters.js';
import { optional, variable } from '../define/elements.js';
import { SCOPE_OPTION_NAMES } from '../define/entry-options.js';
import { urlSugar } from '../define/sugar.js';
import { messageOf, show } from '../input/messages.js';
import { readOptions, refuse, within } from '../input/options.js';
import { readHeaders, type GivenHeaders } from '../protocol/headers.js';
import { LOCAL_KWARGS } from '../views/marks.js';
import type { Scalar } from '../types/elements.js';
import type { Entry, EntryOptions, Middleware, RouteType, ScopeOptions } from '../types/entries.js';
import type { FromArguments, Used } from '../types/infer-routes.js';
import { fileView, type Folder } from './file-view.js';
import type { NodeView } from './node-handler.js';

type FileHeaders = GivenHeaders | ((path: string) => GivenHeaders | undefined);

type FileOptions<Name, Use extends Middleware, Index, ViewName, ErrorView extends Middleware> = {
  /** The route's name. It is reversed with `{ path }`. */
  readonly name?: Name;
} & ScopeOptions<Use, ErrorView> &
  (
    | {
        /** The folder to serve, as a path or a file URL. A relative path starts at the working directory. */
        readonly root: string | URL;
        /** The file to serve for a folder, such as `'index.html'`. */
        readonly index?: Index;
        /** Adds or replaces headers; `null` removes one. A function gets the file's path below `root`. */
        readonly headers?: FileHeaders | undefined;
        readonly view?: undefined;
      }
    | {
        /** A folder that is handed to your `view` as the kwarg `root`. */
        readonly root?: string | URL | undefined;
        /** Your own view, which replaces the built-in one and its checks. It gets the kwargs `path` and `root`. */
        readonly view: NodeView<{ path: string; root: string }> | ViewName;
      }
  );

/**
 * Makes an entry that serves the files of a folder, for either handler. Where there is no such file, later routes get
 * their turn.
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
export function staticFiles(prefix: string, given: unknown): Entry {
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
 * Marks kwargs as specific to this machine, for the lock. The mark is on the prototype, so that it is not copied into a
 * view's kwargs.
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
