import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { refuse } from '../errors/options.js';
import { answerOtherMethod, readCall } from './call.js';
import { METHOD_USE, METHODS, type Callable } from './marks.js';

export const METHOD_NAME = /^[A-Z][A-Z\d_-]*$/;

type View = (...given: never) => unknown;

/** The middleware of the handler that such a view is for. Of a view that names fewer parameters, that is not known. */
type MiddlewareFor<Each> = Each extends (...given: infer Given) => unknown
  ? Given extends [infer Req, infer Res, infer Own]
    ? (req: Req, res: Res, next: (error?: unknown) => void, context: Own) => unknown
    : Given extends [Request, infer Own]
      ? (
          request: Request,
          next: (requestOrError?: unknown) => Promise<Response>,
          context: Own,
        ) => Response | Promise<Response>
      : View
  : never;

/** A view, or middleware and then a view. */
type Served<Each> = Each | readonly [...MiddlewareFor<Each>[], Each] | undefined;

/** The usual methods are spelled out, because only then does a declared view give its type to the inline ones after it. */
interface Methods<Each> {
  readonly GET?: Served<Each>;
  readonly POST?: Served<Each>;
  readonly PUT?: Served<Each>;
  readonly PATCH?: Served<Each>;
  readonly DELETE?: Served<Each>;
  readonly [method: string]: Served<Each>;
}

type ViewIn<Given> = Given extends readonly [...unknown[], infer Last] ? Last : NonNullable<Given>;

/** A view for either handler that picks one by method. HEAD falls back to GET, OPTIONS is answered, and any other gets 405. */
export function byMethod<Each extends View>(views: Methods<Each>): Each;
export function byMethod<Views extends { readonly [method: string]: View | readonly [...View[], View] | undefined }>(
  views: Views,
): ViewIn<Views[keyof Views]>;
export function byMethod(views: unknown): Callable {
  if (!isRecord(views)) refuse(`byMethod() takes an object such as { GET: view }, not ${show(views)}`);
  const table = new Map<string, Callable>();
  let use: Map<string, readonly Callable[]> | undefined;
  for (const [method, given] of Object.entries(views)) {
    if (given === undefined) continue;
    if (!METHOD_NAME.test(method)) {
      refuse(`byMethod(): ${show(method)} is not a method; write it in capitals, as in GET`);
    }
    const chain: unknown[] = Array.isArray(given) ? [...given] : [given];
    const view = chain.pop();
    if (typeof view !== 'function') {
      const advice = typeof view === 'string' ? '; give the route that string, and put the byMethod in views' : '';
      refuse(`byMethod(): the view for ${method} must be a function, not ${show(view)}${advice}`);
    }
    for (const each of chain) {
      if (typeof each !== 'function') {
        refuse(`byMethod(): middleware for ${method} must be a function, not ${show(each)}`);
      }
    }
    for (const served of method === 'GET' && views.HEAD === undefined ? [method, 'HEAD'] : [method]) {
      table.set(served, view as Callable);
      if (chain.length > 0) (use ??= new Map()).set(served, chain as Callable[]);
    }
  }
  const viewByMethod: Callable = (...given) => {
    const { method } = given[0] as { method: string };
    const view = table.get(method);
    if (!view) return answerOtherMethod(readCall(given), [...new Set([...table.keys(), 'OPTIONS'])].join(', '));
    const chain = use?.get(method);
    if (!chain) return view(...given);
    const { context, exchange } = readCall(given);
    if (context && exchange) return exchange.through(chain, view, given, context);
    throw new TypeError(
      'middleware in byMethod() needs the context of toNodeHandler(), toFetchHandler() or contextFor()',
    );
  };
  return Object.assign(viewByMethod, { [METHODS]: table, [METHOD_USE]: use });
}
