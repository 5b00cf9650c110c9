// Implements the rule that every link from `reverse` obeys: it must resolve back to the values that it was made from.
// An endpoint can have several forms, such as `news/` and `news/<page>/`. This file writes a link from each in turn,
// resolves it, and keeps the first that passes the test.
import { isScalar } from '../input/predicates.js';
import { show, showValues } from '../input/messages.js';
import { waysOf, type Way } from '../regex/spell.js';
import { sequence } from '../regex/tree.js';
import { parseCapture, readGeneral, type Args, type Kwargs } from '../resolve/kwargs.js';
import { Resolver } from '../resolve/resolver.js';
import { excludesOtherLanguages, Row, type Endpoint } from '../table/row.js';
import { browserWouldChange } from '../url/browser.js';
import { restoreSlashes } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { browserKeeps } from '../url/host.js';
import { Call } from './call.js';
import { Form, hostTemplateOf, numberIn, type Slot } from './forms.js';
import { dialectHint, isAbsent, isDefault, isSame, Refusal, tooLong, type Spelled } from './values.js';

/**
 * A regex with alternatives can be written as several different links: `(?:a|b)/(?:c|d)/` gives `a/c/`, `a/d/` and so
 * on. `reverse` tries at most this many of those links for each regex.
 */
const MOST_WAYS = 64;

/** The endpoint that `reverse` is writing a link to, with what is needed to check the link by resolving it again. */
export interface Target {
  readonly endpoint: Endpoint;
  readonly resolver: Resolver;
  readonly slots: readonly Slot[];
  /**
   * The names of regex groups that are nested in other groups, such as `n` in `(?<page>p(?<n>\d+))`. `reverse` fills in
   * only the outer group, but the view's kwargs get both.
   */
  readonly nested: readonly string[];
  readonly extra: Kwargs;
  /**
   * The names for which the view might receive a different value from the one given to `reverse`, so that each link
   * needs an extra check. A name is listed in three cases:
   * - Two variables have the name, so one overwrites the other.
   * - An extra kwarg has the name, and overwrites the value from the URL.
   * - The name is a nested group, such as `n` in `(?<page>p(?<n>\d+))`. The view's `n` comes from the text of `page`,
   *   whatever `n` the caller gave.
   */
  readonly contested: readonly string[];
}

/**
 * The text to write for each slot, or `undefined` for one that the link leaves out. The texts are not yet
 * percent-encoded, and the placeholder `ESCAPED_SLASH` stands for `%2F`.
 */
type Texts = (string | undefined)[];

/**
 * Writes candidate links, and returns the first that resolves back to `values`, which has one element for each slot.
 * The link is an encoded path, prefixed by the host name if the endpoint has one.
 */
export function writeChecked(
  target: Target,
  forms: readonly Form[],
  values: readonly unknown[],
  call: Call,
): string | undefined {
  const { slots, contested, resolver } = target;
  const spelled = slots.map(({ capture }, place) =>
    values[place] === undefined ? undefined : call.spell(capture, values[place]),
  );
  // A slot must appear in the link if the caller gave it a value other than its default. This rule is waived for a
  // `contested` name, which is checked after the link is written.
  const isNeeded = ({ name }: Slot, place: number): boolean =>
    spelled[place]?.mayBeLeftOut === false && !(contested.includes(name as string) && givenFor(name, call));
  const needed = slots.map((_, place) => place).filter((place) => isNeeded(slots[place], place));
  const canFill = (place: number): boolean => spelled[place] !== undefined && !spelled[place].refusal;
  const refusal = spelled.find((each) => each?.refusal && !each.mayBeLeftOut)?.refusal;
  if (refusal) call.refuse(refusal);
  if (!needed.every(canFill)) return undefined;

  const host = hostTemplateOf(target.endpoint, slots);
  for (const form of forms) {
    const { places } = form;
    if (!needed.every((place) => places.includes(place))) continue;
    if (!places.every((place) => canFill(place) || !(slots[place].isOptional || slots[place].isRequired))) continue;
    for (const way of waysOf(form.template, canFill, needed, MOST_WAYS)) {
      const used = spelled.map((each, place) => (way.includes(place) || host.includes(place) ? each : undefined));
      if (!needed.every((place) => used[place])) continue;
      if (!call.canReadBack(values)) return '/';
      const link =
        leastLength(way, used, resolver) > resolver.bounds.maxPathLength
          ? tooLong(resolver.bounds)
          : withFewestEscapes(used, (texts) =>
              readBack(target, form.row, fill(host, texts), fill(way, texts), texts, call),
            );
      if (typeof link === 'string') return link;
      call.refuse(link);
    }
  }
  for (const each of spelled) if (each?.refusal) call.refuse(each.refusal);
  return undefined;
}

/**
 * Returns a link that resolves correctly, as judged by `attempt`, with as few slashes as possible escaped as `%2F`. For
 * example, in `<path:a>/<path:b>`, the values `x` and `y/z` must be written as `x/y%2Fz`, because `x/y/z` would resolve
 * with `a` as `x/y`.
 *
 * The first try escapes as little as possible. If that fails, every value is escaped as much as possible, and the
 * escapes are then reduced for one value at a time.
 */
function withFewestEscapes(
  used: readonly (Spelled | undefined)[],
  attempt: (texts: Texts) => string | Refusal,
): string | Refusal {
  let link = attempt(used.map((each) => each?.spellings[0]));
  if (typeof link === 'string') return link;
  const texts = used.map((each) => each?.spellings.at(-1));
  used.forEach((each, place) => {
    for (const text of each && each.spellings.length > 1 ? each.spellings : []) {
      texts[place] = text;
      const other = attempt(texts);
      if (typeof other !== 'string') continue;
      link = other;
      break;
    }
  });
  return link;
}

function fill(way: Way, texts: Texts): string {
  let text = '';
  for (const token of way) text += typeof token === 'string' ? token : (texts[token < 0 ? ~token : token] ?? '');
  return text;
}

/** Returns a lower bound on the link's length, so that a link that is too long is refused before it is written. */
function leastLength(way: Way, used: readonly (Spelled | undefined)[], { bounds }: Resolver): number {
  const lengthOf = (token: string | number): number =>
    typeof token === 'string' ? encodePath(token).length : (used[token]?.length ?? 0);
  return way.reduce<number>((sum, token) => sum + lengthOf(token), lengthOf(bounds.base));
}

function readBack(
  target: Target,
  own: Row,
  hostname: string,
  rest: string,
  texts: Texts,
  call: Call,
): string | Refusal {
  const { resolver, endpoint, slots } = target;
  const { host } = endpoint.site;
  const path = resolver.bounds.base + rest;
  const encoded = encodePath(path);
  if (encoded.length > resolver.bounds.maxPathLength) return tooLong(resolver.bounds);
  if (browserWouldChange(path)) {
    const advice = own.pattern.startsWith('//') ? '; define the route without a leading slash' : '';
    return new Refusal(() => `a browser would not keep ${show(restoreSlashes(path))} as it is${advice}`);
  }

  const onHost = host && browserKeeps(hostname) ? resolver.hostsOf(hostname, host.index, host.index + 1)[0] : undefined;
  const differsOnHost = (slot: Slot, place: number): boolean =>
    slot.isInHost && onHost?.texts[numberIn(own, slot)] !== texts[place];
  if (host && (!onHost || slots.some(differsOnHost))) {
    return new Refusal(() => `${show(hostname)} is no host that ${host.pattern} would read back the same`);
  }

  const read = firstReading(target, path);
  if (!read) {
    return new Refusal(() => {
      const hint =
        dialectHint(sequence(own.nodes), rest) || (excludesOtherLanguages(own) ? ", or is another language's" : '');
      return `${show(encoded)} would not match its own pattern${hint}`;
    });
  }
  if (
    !slots.every((slot, place) => slot.isInHost || readsAlike(slot, texts[place], read.texts[numberIn(read.row, slot)]))
  ) {
    const advice =
      read.row === own ? 'use a narrower pattern or another separator' : 'make its optional variables unambiguous';
    return new Refusal(() => `${show(encoded)} would be read back as ${showValues(read)}; ${advice}`);
  }

  const kwargs = { ...onHost?.kwargs, ...read.kwargs };
  const lost = target.contested.find((key) => !comesBack(target, key, texts, call, kwargs[key]));
  if (lost === undefined) return hostname + encoded;
  return new Refusal(() => `${lost} would be read back as ${show(kwargs[lost])}, which overrides it`);
}

/**
 * Resolves a link that `reverse` has just written, to find the values that its endpoint would capture from it. Other
 * endpoints are ignored on purpose: `reverse` must return the link even if an earlier one would match it first.
 */
function firstReading(
  { resolver, endpoint }: Target,
  path: string,
): { row: Row; texts: Args; kwargs: Kwargs; args: Args } | undefined {
  const { rows, site } = endpoint;
  const limit = rows[rows.length - 1].index + 1;
  for (let next: Row | undefined = rows[0]; next;) {
    const found = resolver.findRow(site.host, path, next.index, limit);
    if (!found) break;
    const values = found.row.endpoint === endpoint && readGeneral(found.row, found.texts);
    if (values) return { row: found.row, texts: found.texts, kwargs: values.kwargs, args: values.args };
    next = rows.find(({ index }) => index > found.row.index);
  }
  return undefined;
}

/**
 * Returns true if one slot keeps its value when a link is written and then resolved again. `written` is the text that
 * `reverse` put in the link, and `read` is the text that resolving captured. Either is `undefined` if the slot was
 * absent.
 */
function readsAlike({ capture }: Slot, written: string | undefined, read: string | undefined): boolean {
  if (written === read) return true;
  if (written !== undefined && read !== undefined) return false;
  // Exactly one of `written` and `read` is `undefined`, which stands for the variable's default. So the other must be
  // the default too: for example, `'1'` for a `page` that defaults to 1.
  return isDefault(capture, parseCapture(capture, (written ?? read) as string, true));
}

function givenFor(key: string | undefined, { kwargs }: Call): { value: unknown } | undefined {
  return key !== undefined && Object.hasOwn(kwargs, key) && !isAbsent(kwargs[key]) ? { value: kwargs[key] } : undefined;
}

/**
 * Returns true if the view would get the caller's value for `key` when the link is followed. The parameter `read` is
 * the value that the view would really get. For example, a route defined with `kwargs: { page: 1 }` gives its view 1,
 * even if the caller asked for 2.
 */
function comesBack({ slots, nested, extra }: Target, key: string, texts: Texts, call: Call, read: unknown): boolean {
  const given = givenFor(key, call);
  const namesakes = slots.filter(({ name }) => name === key);
  const written = namesakes.findLast((slot) => texts[slots.indexOf(slot)] !== undefined);
  const mayBeOverridden =
    key in extra || (given && nested.includes(key)) || namesakes.some(({ capture }) => capture.fallback !== undefined);
  if (written ? !mayBeOverridden : !given) return true;
  const meant = written ? parseCapture(written.capture, texts[slots.indexOf(written)] as string, true) : given?.value;
  return isSame((written ?? namesakes.at(0))?.capture, meant, read) || (isScalar(meant) && String(meant) === read);
}
