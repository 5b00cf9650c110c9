export { int, rest, slug, str, uuid, type Converter } from './define/converters.js';
export {
  constant,
  optional,
  variable,
  type Constant,
  type Element,
  type Optional,
  type Variable,
} from './define/elements.js';
export { i18nPatterns, include, patterns, url, urlSugar, type Entry, type Include } from './define/entries.js';
export type { AnyRoute, RouteType } from './define/infer-routes.js';
export type { Scalar } from './define/infer-sugar.js';
export { DefinitionError, NoReverseMatch } from './errors.js';
export type { ReverseOptions } from './reverse/reverser.js';
export type { Match, Reverse, Router } from './router-types.js';
export { createRouter } from './router.js';
export type { Route } from './table/row.js';
export { urlHelper } from './url-helper.js';
