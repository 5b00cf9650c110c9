// Loads the user's table from the module that is named on the command line.
import { existsSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isRecord } from '../input/predicates.js';
import { messageOf } from '../input/messages.js';
import { createRouter, isRouter } from '../router.js';
import type { Entries } from '../types/entries.js';
import type { Router } from '../types/router.js';

export interface Loaded {
  readonly file: string;
  readonly router: Router;
  /** How many milliseconds `createRouter` took. It is `null` if the user's module exported a ready-made router. */
  readonly buildMs: number | null;
}

/** Imports a module and returns its router. Any failure becomes an error that names the file and the cause. */
export async function loadRouter(file: string): Promise<Loaded> {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) throw new Error(stats ? 'it is a folder' : 'there is no such file');
    const module = (await import(pathToFileURL(resolve(file)).href)) as Record<string, unknown>;
    // A CommonJS module's exports are under `default`.
    const holders = isRecord(module.default) ? [module, module.default] : [module];
    const router = holders.flatMap((holder) => [holder.default, holder.router]).find(isRouter);
    if (router) return { file, router: router as Router, buildMs: null };
    const urlpatterns = holders.find((holder) => holder.urlpatterns !== undefined)?.urlpatterns;
    if (urlpatterns === undefined) {
      throw new Error('it must export a router, as default or as "router", or else "urlpatterns"');
    }
    const start = performance.now();
    return { file, router: createRouter(urlpatterns as Entries), buildMs: performance.now() - start };
  } catch (error) {
    throw new Error(`cannot load ${file}: ${messageOf(error)}${typeScriptAdvice(file, error)}`, { cause: error });
  }
}

const TSX = 'install tsx and set NODE_OPTIONS="--import tsx"';
const UNRESOLVED: readonly unknown[] = ['ERR_MODULE_NOT_FOUND', 'ERR_UNSUPPORTED_DIR_IMPORT'];

/** Node only strips types. It resolves imports as it does for JavaScript, and refuses syntax such as `enum`. */
function typeScriptAdvice(file: string, error: unknown): string {
  if (!isRecord(error)) return '';
  const missing = error.code === 'ERR_MODULE_NOT_FOUND' && typeof error.url === 'string' ? error.url : undefined;
  const source = missing && fileURLToPath(missing).replace(/(?:\.([cm]?)js)?$/, '.$1ts');
  if (source && existsSync(source)) {
    return `; Node does not look for ${basename(source)} in its place, so import it by that name, or ${TSX}`;
  }
  if (!/\.[cm]?tsx?$/.test(file)) return '';
  if (error.code === 'ERR_UNKNOWN_FILE_EXTENSION') return `; for TypeScript, use Node 22.18 or later, or ${TSX}`;
  return error.name === 'SyntaxError' || UNRESOLVED.includes(error.code) ? `; if the compiler accepts it, ${TSX}` : '';
}
