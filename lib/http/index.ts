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

// The two types below are not meant to be imported. They are exported because TypeScript must be able to name them
// when it emits a `.d.ts` file for a user's generic function that wraps views.
export type { AnyView, ViewOfMethods } from '../views/method-types.js';
