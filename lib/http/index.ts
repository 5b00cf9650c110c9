export { byMethod } from '../views/by-method.js';
export type { Context, ErrorContext, State } from '../views/context.js';
export {
  toFetchHandler,
  type FetchErrorView,
  type FetchMiddleware,
  type FetchView,
  type FetchViews,
} from './fetch-handler.js';
export { contextFor } from './context-for.js';
export { HttpError } from '../views/http-error.js';
export { redirectTo } from '../views/redirect-to.js';
