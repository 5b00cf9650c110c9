// Finds definitions that are valid, but almost surely not what their author meant, such as `path('users/:id')`.
import { isIgnored, type Capture, type Part } from '../define/part.js';
import { show } from '../input/messages.js';
import { remember } from '../maps.js';
import { sampleOf } from '../regex/sample.js';
import type { Node } from '../regex/tree.js';
import { testerOf } from '../regex/whole.js';
import { Row, type Endpoint, type Site } from '../table/row.js';
import { decodePath, restoreSlashes } from '../url/decode.js';
import { finding, isAllowed, titleOf, type Finding } from './finding.js';

interface Slip {
  /** The index in `row.parts` of the part that has the mistake. */
  readonly depth: number;
  readonly kind: 'slashes' | 'syntax' | 'pasted' | 'converter' | 'promise' | 'guard' | 'file';
  /** Says what is wrong, and what to write instead. */
  readonly text: string;
}

/**
 * A part is searched for mistakes as plain text, in which this placeholder replaces each variable and anything else
 * that is not literal. For example, `users/<id>/` becomes `users/\0/`.
 */
const HOLE = '\0';

const CONVERTERS = ['str', 'int', 'slug', 'unicodeSlug', 'uuid', 'rest'];
const OTHER_NAMES: Readonly<Record<string, string>> = { path: 'rest', string: 'str', number: 'int', integer: 'int' };

/**
 * Detects a common mistake: writing a variable in another router's syntax, which this router would treat as literal
 * text. The regex matches Express's `:id` and `*name`, Django's `<int:pk>`, OpenAPI's `{id}`, and the `[id]` of
 * file-based routers.
 */
const FOREIGN_VARIABLE =
  /(?<=^|\/):(?<colon>[a-z_]\w*)|<(?:(?<kind>\w+):)?(?<angle>[a-z_][\w-]*)>|\{(?<curly>[a-z_][\w.-]*)(?::[^}]*)?\}|(?<=^|\/)(?:\[(?<dots>\.{3})?(?<square>[a-z_][\w-]*)\]|(?<star>\*\w*))(?=\/|$)/i;
const REGEX_SYNTAX = /^\^|\$\/?$|\(\?|\\[dsw.]|\.[*+]|\][*+{]|\/\?$/i;
const FILE_NAME =
  /(?<=^|\/)[^/]*\.(?:atom|css|csv|gif|html?|ico|ics|jpe?g|js|json|pdf|png|rss|svg|txt|webmanifest|xml|ya?ml|zip)(?=\/$)/i;

function textOf({ nodes }: Part): string {
  const isBlank = (node: Node): boolean => node.type === 'unless' || isIgnored(node, 'end');
  return nodes.map((node) => (node.type === 'text' ? node.text : isBlank(node) ? '' : HOLE)).join('');
}

function slipsIn({ parts, endpoint }: Row): Slip[] {
  let before = '/';
  return parts.flatMap((part, depth) => {
    const text = textOf(part);
    const isWhole = (): boolean =>
      part.captures.length === 0 && endpoint.rows.every((row) => row.parts[depth].pattern === part.pattern);
    const found = part.syntax && {
      slashes: doubledSlashes(part, text, before, isWhole) ?? missingSlash(part, parts.slice(depth + 1)),
      syntax: regexSyntax(part, text) ?? foreignVariable(part, text),
      pasted:
        strayBlank(text, parts.slice(depth + 1)) ??
        wholeUrl(text, before) ??
        queryOrFragment(part, text) ??
        escapeAsText(text),
      converter: converterAsPattern(part),
      promise: asyncConverter(part),
      guard: guardAsKwarg(part),
      file: depth === parts.length - 1 ? fileWithSlash(part, text) : undefined,
    };
    before += text;
    return Object.entries(found ?? {}).flatMap(([kind, said]) =>
      said ? { depth, kind: kind as Slip['kind'], text: said } : [],
    );
  });
}

/**
 * Returns a message if a part puts `//` in the URL. For example, `urlSugar(['a/', 'b'])` gives `a//b/`, because
 * `urlSugar` adds a slash after each element.
 */
function doubledSlashes(
  { syntax, pattern }: Part,
  text: string,
  before: string,
  isWhole: () => boolean,
): string | undefined {
  // `://` is not reported, because a path may contain a URL, as in `proxy/https://example.com/`.
  if (!/(?<!:)\/\//.test((before.endsWith('/') ? '/' : '') + text)) return undefined;
  const fault = 'has two slashes in a row, which its links and visitors will hardly have';
  if (syntax !== 'sugar') return `${fault}. Drop one: a route starts after the slash before it.`;
  const words = pattern
    .split('/')
    .filter(Boolean)
    .map((word) => `'${word}'`);
  const advice = isWhole() ? `write [${words.join(', ')}]` : "write 'a', not '/a' or 'a/'";
  return `${fault}. Elements bring their own slashes: ${advice}.`;
}

function missingSlash(part: Part, inner: readonly Part[]): string | undefined {
  const next = inner.find(({ pattern }) => pattern !== '');
  // One letter before a variable is a label, as in `v<int:version>`.
  const isLabel = /(?:^|\/)[a-z]$/i.test(part.pattern) && next?.nodes[0].type !== 'text';
  if (part.syntax !== 'path' || !next || isLabel || !isWordAt(part, 'end') || !isWordAt(next, 'start')) {
    return undefined;
  }
  return `joins two words, because path() adds no slash before an include's routes. Write path('${part.pattern}/', include(…)).`;
}

/** Returns true if a part has a letter or digit at that side, or a variable that usually has one and never a slash. */
function isWordAt({ nodes }: Part, side: 'start' | 'end'): boolean {
  const node = nodes.at(side === 'start' ? 0 : -1);
  if (node?.type !== 'text' && node?.type !== 'group') return false;
  const sample = sampleOf(node, () => 0);
  if (!(side === 'start' ? /^[a-z\d]/i : /[a-z\d]$/i).test(sample)) return false;
  return node.type === 'text' || !testerOf(node.body)(side === 'start' ? `/${sample}` : `${sample}/`);
}

function strayBlank(text: string, inner: readonly Part[]): string | undefined {
  if (text.startsWith('\ufeff')) {
    return 'starts with a byte-order mark, which no URL has. Remove it where the list is read, as with line.trim().';
  }
  const [, first, last] = /^(\s)|(\s)\/?$/.exec(text) ?? [];
  const goesOn = !text.endsWith('/') && inner.some(({ pattern }) => pattern !== '');
  const blank = first ?? (goesOn ? undefined : last);
  return (
    blank &&
    `${first ? 'starts with' : 'ends in'} ${show(blank)}, which its visitors will hardly send. Remove it where the list is read, as with line.trim().`
  );
}

function wholeUrl(text: string, before: string): string | undefined {
  const [, hostname, path] = (before === '/' && /^https?:\/\/([\w.-]+)(?::\d+)?(?:\/|$)(.*)/is.exec(text)) || [];
  if (hostname === undefined) return undefined;
  const route = path.replaceAll(HOLE, '…');
  return `is a whole URL, but a route matches only the path. Write ${show(route)}, inside host(${show(hostname)}, […]) if the host matters.`;
}

function queryOrFragment({ pattern }: Part, text: string): string | undefined {
  // In a regex, a `?` that is not escaped is no text, but the readable pattern still shows it.
  const query = /\?[\w%[\].-]+(?:=|\/?$)/.exec(text)?.[0] ?? /(?<=[\w/])\?\w+=/.exec(pattern)?.[0];
  if (query) {
    return `holds ${show(query)}, but a route never sees the query. Write only the path, and read the query in the view, which can pass().`;
  }
  const fragment = /(?<=[\w/])#[\w-]+\/?$/.exec(text)?.[0];
  return fragment && `holds ${show(fragment)}, but a browser never sends a fragment. Write only the path.`;
}

function escapeAsText(text: string): string | undefined {
  const escape = /(?:%[\da-f]{2})+/i.exec(text)?.[0];
  if (escape === undefined) return undefined;
  const plain = decodePath(escape);
  const fault = `holds the escape ${show(escape)}, but a route sees the decoded path`;
  if (plain === undefined) {
    return `${fault}, and that is no UTF-8, so the request gets a 400. Redirect it in front of this router.`;
  }
  if (plain !== restoreSlashes(plain)) return `${fault}, where %2F is data. Match it with a variable.`;
  return `${fault}. Write ${show(plain)}, as decodeURIComponent gives it.`;
}

function regexSyntax({ syntax }: Part, text: string): string | undefined {
  const found = syntax === 'regex' ? undefined : REGEX_SYNTAX.exec(text)?.[0];
  const advice =
    syntax === 'path' ? "write a variable as in path('<int:pk>/'), with no ^ or $" : 'give the pattern to variable()';
  return found && `holds ${show(found)}, which is literal text here and no regex. Use url() for a regex, or ${advice}.`;
}

function foreignVariable({ syntax }: Part, text: string): string | undefined {
  const found = FOREIGN_VARIABLE.exec(text);
  if (!found?.groups) return undefined;
  const { colon, angle, curly, square, dots, star } = found.groups;
  const name = (colon ?? angle ?? curly ?? square ?? (star.slice(1) || 'path')).replace(/[.-]/g, '_');
  const kind = dots || star ? 'path' : (found.groups.kind as string | undefined);
  const advice = {
    sugar: `variable('${name}'${kind ? `, ${Object.hasOwn(OTHER_NAMES, kind) ? OTHER_NAMES[kind] : kind}` : ''})`,
    path: `<${kind ? `${kind}:` : ''}${name}>`,
    regex: `(?P<${name}>…), or use path()`,
  };
  return `holds ${show(found[0])}, which is literal text here and no variable. Write ${advice[syntax ?? 'regex']}.`;
}

function converterAsPattern({ syntax, captures }: Part): string | undefined {
  const isName = ({ source }: Capture): boolean => CONVERTERS.includes(source) || Object.hasOwn(OTHER_NAMES, source);
  const capture = syntax === 'regex' ? undefined : captures.find(isName);
  if (!capture) return undefined;
  const { name, source } = capture;
  const converter = CONVERTERS.includes(source) ? source : OTHER_NAMES[source];
  const advice = syntax === 'sugar' ? `write variable('${name}', ${converter})` : 'put it in converters without quotes';
  return `gives ${name} the regex ${show(source)}, which matches only that word. Import ${converter}, and ${advice}.`;
}

function asyncConverter({ captures }: Part): string | undefined {
  const isAsync = ({ converter }: Capture): boolean =>
    Object.prototype.toString.call(converter?.parse) === '[object AsyncFunction]';
  const capture = captures.find(isAsync);
  return (
    capture &&
    `gives ${capture.name} a converter whose parse is async. The view gets a promise, and a rejection does not refuse the path. Parse the text at once, and look things up in the view or in middleware.`
  );
}

function guardAsKwarg({ extra }: Part): string | undefined {
  const use = extra?.use;
  const isMiddleware = (each: unknown): boolean => typeof each === 'function' || typeof each === 'string';
  if (!Array.isArray(use) || use.length === 0 || !use.every(isMiddleware)) return undefined;
  return 'has use as an extra kwarg, so that middleware never runs. The third item of a tuple is its kwargs: write url(regex, view, { use }).';
}

function fileWithSlash({ addsSlash }: Part, text: string): string | undefined {
  const file = addsSlash ? FILE_NAME.exec(text)?.[0] : undefined;
  return (
    file &&
    `ends in a file name, which gets a slash like any element. Give its last element an empty suffix, as in constant('${file.split(HOLE).at(-1)}', { suffix: '' }).`
  );
}

/**
 * Reports likely mistakes in the definitions of these rows, such as `path('users/:id')`. A mistake in an include's
 * prefix is reported once, and not for each row inside.
 */
export function suspicious(rows: readonly Row[]): Finding[] {
  const said = new Map<Site | Endpoint, string[]>();
  return rows.flatMap((row) =>
    (isAllowed('suspicious', row) ? [] : slipsIn(row)).flatMap(({ depth, kind, text }) => {
      let { site } = row.endpoint;
      while (site.depth > depth + 1) site = site.outer as Site;
      const owner = site.depth > depth ? site : row.endpoint;
      const kinds = remember(said, owner, () => []);
      if (kinds.includes(kind)) return [];
      kinds.push(kind);
      return finding('suspicious', row, `${titleOf(row)} ${text}`);
    }),
  );
}
