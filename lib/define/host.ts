import { show } from '../errors/messages.js';
import { readOptions, refuse } from '../errors/options.js';
import { testerOf } from '../regex/whole.js';
import type { Element } from '../types/elements.js';
import type { ConverterOptions, Entries, Entry, Middleware, ScopeOptions } from '../types/entries.js';
import type { PathSignature } from '../types/infer-path.js';
import type { Below, FromArguments, NameOf, RoutesOf } from '../types/infer-routes.js';
import { authorityOf, browserKeeps, isHostname } from '../url/host.js';
import { elementsOf, tokensOf } from './angle-syntax.js';
import { int, slug, uuid } from './converters.js';
import { readTerms } from './entry-options.js';
import type { Part } from './part.js';
import { around, definerOf, type HostPattern } from './reading.js';
import { readSugar } from './sugar-parts.js';

const define = definerOf('urls-sugar.host', ({ source, target, options: given }, { pool, language, list }) => {
  const options = readOptions(given, ['use', 'allow', 'converters']);
  const terms = readTerms(options);
  const [part] = readSugar(readHostPattern(source, options.converters), 'path', undefined, pool).expand(undefined);
  const pattern = source as string;
  const namesakes = pool.once(`host ${pattern}`, (): HostPattern[] => []);
  let shared = namesakes.find(({ parts }) => parts[0].captures.every((capture, at) => capture === part.captures[at]));
  if (!shared) {
    namesakes.push(
      (shared = { pattern, parts: [part], nodes: part.nodes, authorityOf, write: writerOf(pattern, part) }),
    );
  }
  const inner = list(target, language);
  if (inner.hasHost) refuse('host() cannot be inside another host()');
  return { ...around(inner, terms), host: shared };
});

/** The entries, for the hosts that fit a pattern such as `'<tenant>.example.com'`. Returns a list, as `i18nPatterns` does. */
export function host<Name extends string, const List extends Entries, Use extends Middleware = never, Own = {}>(
  pattern: Name,
  entries: List,
  options?: ScopeOptions<Use> & ConverterOptions<Own>,
): FromArguments<Name, Entry<Below<PathSignature<Name, Own>, {}, NameOf<Use>, RoutesOf<List>>>[]> {
  return [define(pattern, entries, options)] as never;
}

function readHostPattern(pattern: unknown, converters: unknown): Element[] {
  if (typeof pattern !== 'string') refuse(`host() takes a host name as a string, not ${show(pattern)}`);
  const tokens = tokensOf(pattern, { str: '[-a-z0-9_]+', int, slug, uuid }, converters).map((token) =>
    typeof token === 'string' ? token.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : token,
  );
  if (!isHostname(tokens.map((token) => (typeof token === 'string' ? token : 'x')).join(''))) {
    refuse(
      'its pattern must be a host name such as "<tenant>.example.com": in ASCII or punycode, with no scheme, port, path, wildcard or empty label',
    );
  }
  return elementsOf(tokens);
}

function writerOf(pattern: string, { nodes, captures }: Part): HostPattern['write'] {
  const variables = captures.filter(({ name }) => name !== undefined);
  return (values, read) => {
    let count = 0;
    const hostname = nodes.reduce((text, node) => text + (node.type === 'text' ? node.text : values[count++]), '');
    if (count === 0) return hostname;
    const texts = browserKeeps(hostname) ? read(hostname) : undefined;
    if (texts && variables.every((capture, at) => texts[captures.indexOf(capture)] === values[at])) return hostname;
    const at = variables.findIndex(({ item, standsAlone }, place) => standsAlone && !testerOf(item)(values[place]));
    return {
      explain: () =>
        at < 0
          ? `${show(hostname)} is no host that ${pattern} would read back the same`
          : `the value for ${variables[at].name}, ${show(values[at])}, does not match ${variables[at].source}`,
    };
  };
}
