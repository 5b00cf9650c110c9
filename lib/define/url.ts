import type { Defined, Entry, EntryOptions, Middleware } from '../types/entries.js';
import type { RegexSignature } from '../types/infer-regex.js';
import type { FromArguments, NameOf, Prefix, RoutesFor } from '../types/infer-routes.js';
import { readText } from './pattern-pool.js';
import { definerOf } from './reading.js';
import { readRegex } from './regex-part.js';
import { readRoute, ROUTE_OPTIONS } from './route.js';

const OPTIONS = [...ROUTE_OPTIONS, 'prefix'];

const define = definerOf('urls-sugar.url', (definition, reading) =>
  readRoute(definition, reading, OPTIONS, ({ prefix }, includes) => {
    if (prefix !== undefined) readText(prefix, 'prefix');
    const part = readRegex(definition.source, includes, reading.pool);
    return { count: 1, expand: (extra) => [extra ? { ...part, extra } : part] };
  }),
);

/** Django's `url()`. The regex sees the path without its leading slash. */
export function url<
  Source extends string | RegExp,
  Target extends Defined,
  Name extends string | undefined = undefined,
  Extra extends object = {},
  Use extends Middleware = never,
  Before extends string = '',
>(
  regex: Source,
  target: Target,
  options?: EntryOptions<Name, Extra, Use> & {
    /** A view that is a string gets this and a dot before it. */
    readonly prefix?: Before | undefined;
  },
): FromArguments<
  Name,
  Entry<RoutesFor<RegexSignature<Source>, Target, Name, Extra, Prefix<Before, NameOf<Target>>, NameOf<Use>>>
> {
  return define(regex, prefixed(options?.prefix, target), options);
}

export function prefixed(prefix: unknown, target: unknown): unknown {
  return typeof prefix === 'string' && prefix !== '' && typeof target === 'string' ? `${prefix}.${target}` : target;
}
