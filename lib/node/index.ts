export type { Context, ErrorContext } from '../http/context.js';
export { toNodeHandler, type NodeErrorView, type NodeView } from './node-handler.js';
export { staticFiles } from './static-files.js';
