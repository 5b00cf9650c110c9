export { byMethod } from '../views/by-method.js';
export type { Context, ErrorContext, MiddlewareContext, State } from '../views/context.js';
export {
  toFetchHandler,
  type FetchErrorView,
  type FetchMiddleware,
  type FetchView,
  type FetchViews,
} from './fetch-handler.js';
export { contextFor } from './context-for.js';
export { HttpError } from '../protocol/http-error.js';
export { redirectTo } from '../views/redirect-to.js';

// The compiler needs these to write the declarations of users' generic helpers. Programs have no use for them.
export type { AnyView, ViewOfMethods } from '../views/method-types.js';
