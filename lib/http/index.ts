export { byMethod } from './by-method.js';
export type { Context, ErrorContext } from './context.js';
export { toFetchHandler, type FetchErrorView, type FetchView } from './fetch-handler.js';
export { HttpError } from './http-error.js';
