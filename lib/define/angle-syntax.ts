// Django's `<converter:name>` syntax, which `path` and `host` share, as elements.
import { isRecord } from '../errors/guards.js';
import { show } from '../errors/messages.js';
import { refuse } from '../errors/options.js';
import type { Element, Pattern, Variable } from '../types/elements.js';
import { constant } from './constant.js';
import { variable } from './variable.js';

const BARE = { suffix: '' };

export function tokensOf(
  source: string,
  builtIn: Readonly<Record<string, Pattern>>,
  own: unknown,
): (string | Variable)[] {
  if (own !== undefined && !isRecord(own)) {
    refuse(`converters must be an object such as { year: /\\d{4}/ }, not ${show(own)}`);
  }
  const converters: Readonly<Record<string, unknown>> = { ...builtIn, ...own };
  return source.split(/<([^<>]*)>/).map((token, at) => {
    if (at % 2 === 0) {
      const bracket = /[<>]/.exec(token);
      return bracket
        ? refuse(`a "${bracket[0]}" has no partner; write a variable as <name> or <converter:name>`)
        : token;
    }
    const colon = token.indexOf(':');
    const kind = colon < 0 ? 'str' : token.slice(0, colon);
    if (!Object.hasOwn(converters, kind) || converters[kind] === undefined) {
      refuse(
        `unknown converter ${show(kind)}; use one of ${Object.keys(converters).join(', ')}, or add it to the option converters`,
      );
    }
    return variable(token.slice(colon + 1), converters[kind] as string, BARE);
  });
}

export function elementsOf(tokens: readonly (string | Variable)[]): Element[] {
  return tokens.filter(Boolean).map((token) => (typeof token === 'string' ? constant(token, BARE) : token));
}
