export type { Context, ErrorContext, MiddlewareContext } from '../views/context.js';
export {
  toNodeHandler,
  type NodeErrorView,
  type NodeMiddleware,
  type NodeView,
  type NodeViews,
} from './node-handler.js';
export { staticFiles } from './static-files.js';
