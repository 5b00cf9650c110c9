// Loads the user's routes from the module that is named on the command line.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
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
    const needsLoader = isRecord(error) && error.code === 'ERR_UNKNOWN_FILE_EXTENSION' && /\.[cm]?tsx?$/.test(file);
    const advice = needsLoader
      ? '; for TypeScript, use Node 22.18 or later, or install tsx and set NODE_OPTIONS="--import tsx"'
      : '';
    throw new Error(`cannot load ${file}: ${messageOf(error)}${advice}`, { cause: error });
  }
}
