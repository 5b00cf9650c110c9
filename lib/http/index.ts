export { byMethod } from './by-method.js';
export type { Context, ErrorContext, State } from './context.js';
export {
  toFetchHandler,
  type FetchErrorView,
  type FetchMiddleware,
  type FetchView,
  type FetchViews,
} from './fetch-handler.js';
export { HttpError } from './http-error.js';
export { redirectTo } from './redirect-to.js';
