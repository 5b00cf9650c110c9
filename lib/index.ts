export { int, rest, slug, str, unicodeSlug, uuid } from './define/converters.js';
export { constant, optional, variable } from './define/elements.js';
export { host } from './define/host.js';
export { i18nPatterns } from './define/i18n.js';
export { include } from './define/include.js';
export { path } from './define/path.js';
export { patterns } from './define/patterns.js';
export { urlSugar } from './define/sugar.js';
export { url } from './define/url.js';
export { DefinitionError, NoReverseMatch } from './input/errors.js';
export { urlHelper } from './reverse/url-helper.js';
export { createRouter } from './router.js';
export type { Constant, Converter, Element, Optional, Scalar, Variable } from './types/elements.js';
export type { AnyRoute, Entry, Include, Meta, RouteType } from './types/entries.js';
export type { Match, Reverse, ReverseOptions, Route, RouteName, Router, RouteValues } from './types/router.js';

// The types below are not meant to be imported. They are exported so that TypeScript can name them when it emits
// `.d.ts` files for a user's generic functions that build routes.
export type { IncludedModule } from './define/include.js';
export type { Entries, FindingKind } from './types/entries.js';
export type { PathSignature } from './types/infer-path.js';
export type { RegexSignature } from './types/infer-regex.js';
export type {
  Below as RoutesBelow,
  FromArguments,
  InNamespace as RoutesInNamespace,
  NameOf,
  Prefix as PrefixedName,
  Prefixed as PrefixedRoutes,
  RoutesFor,
  RoutesOf,
  Signature as RouteSignature,
  Used as UsedNames,
} from './types/infer-routes.js';
export type { SugarSignature, VariableOf } from './types/infer-sugar.js';
