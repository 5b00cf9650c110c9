export { int, rest, slug, str, unicodeSlug, uuid } from './define/converters.js';
export { constant, optional, variable } from './define/elements.js';
export { host, i18nPatterns, include, path, patterns, url, urlSugar } from './define/entries.js';
export { DefinitionError, NoReverseMatch } from './errors/classes.js';
export { urlHelper } from './reverse/url-helper.js';
export { createRouter } from './router.js';
export type { Constant, Converter, Element, Optional, Scalar, Variable } from './types/elements.js';
export type { AnyRoute, Entry, Include, RouteType } from './types/entries.js';
export type { Match, Reverse, ReverseOptions, Route, Router } from './types/router.js';
