import type { IncomingMessage, ServerResponse } from 'node:http';
import { show } from '../input/messages.js';
import { refuse, refuseSpareUse } from '../input/options.js';
import type { Context } from '../views/context.js';
import type { Callable } from '../views/marks.js';
import { readCall } from '../views/view-call.js';
import type { NodeView } from './node-handler.js';

/**
 * Makes a view for `toNodeHandler` from a function in Express's style, such as a controller, `express.static(…)` or a
 * whole Express router. `next()` and `next('route')` pass, and `next(error)` goes to the error handlers.
 *
 * @param handler A function `(req, res, next)`. It gets the context as a fourth argument, and the view keeps its name.
 * @throws {DefinitionError} If `handler` is not a function.
 */
export function asView<Kwargs = {}, Req = IncomingMessage, Res = ServerResponse>(
  handler: (req: Req, res: Res, next: (error?: unknown) => void, context: Context<Kwargs>) => unknown,
): NodeView<Kwargs, Req, Res>;
export function asView(handler: unknown, ...spare: unknown[]): Callable {
  refuseSpareUse(spare, 'asView', undefined, 'path(route, asView(handler), { use })');
  if (typeof handler !== 'function') refuse(`asView() takes a function (req, res, next), not ${show(handler)}`);
  // Such a function is middleware with nothing behind it, so it runs as middleware before a view that passes.
  const use = [handler as Callable];
  const view: Callable = (...given) => {
    const { res, context, exchange } = readCall(given);
    if (!res || !context || !exchange) {
      throw new TypeError('asView() needs the context of toNodeHandler() or contextFor()');
    }
    return exchange.through(use, () => context.pass(), given, context);
  };
  return Object.defineProperty(view, 'name', { value: handler.name });
}
