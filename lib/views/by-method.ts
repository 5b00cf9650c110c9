import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { refuse } from '../errors/options.js';
import { answerOtherMethod, readCall } from './call.js';
import { METHODS, type Callable } from './marks.js';

type View = (...given: never) => unknown;

/** The usual methods are spelled out, because only then does a declared view give its type to the inline ones after it. */
interface Methods<Each> {
  readonly GET?: Each | undefined;
  readonly POST?: Each | undefined;
  readonly PUT?: Each | undefined;
  readonly PATCH?: Each | undefined;
  readonly DELETE?: Each | undefined;
  readonly [method: string]: Each | undefined;
}

/** A view for either handler that picks one by method. HEAD falls back to GET, OPTIONS is answered, and any other gets 405. */
export function byMethod<Each extends View>(views: Methods<Each>): Each;
export function byMethod<Views extends { readonly [method: string]: View | undefined }>(
  views: Views,
): NonNullable<Views[keyof Views]>;
export function byMethod(views: unknown): Callable {
  if (!isRecord(views)) refuse(`byMethod() takes an object such as { GET: view }, not ${show(views)}`);
  const table = new Map<string, Callable>();
  for (const [method, view] of Object.entries(views)) {
    if (view === undefined) continue;
    if (!/^[A-Z][A-Z\d_-]*$/.test(method)) {
      refuse(`byMethod(): ${show(method)} is not a method; write it in capitals, as in GET`);
    }
    if (typeof view !== 'function') refuse(`byMethod(): the view for ${method} must be a function, not ${show(view)}`);
    table.set(method, view as Callable);
    if (method === 'GET' && views.HEAD === undefined) table.set('HEAD', view as Callable);
  }
  const allowed = [...new Set([...table.keys(), 'OPTIONS'])].join(', ');
  const viewByMethod: Callable = (...given) => {
    const view = table.get((given[0] as { method: string }).method);
    return view ? view(...given) : answerOtherMethod(readCall(given), allowed);
  };
  return Object.assign(viewByMethod, { [METHODS]: table });
}
