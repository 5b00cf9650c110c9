// Implements the rule that defines every link: write it from each form in turn, resolve it again, and keep the first
// link that gives back the same values.
import { isScalar } from '../input/predicates.js';
import { show, showValues } from '../input/messages.js';
import { waysOf, type Way } from '../regex/spell.js';
import { sequence } from '../regex/tree.js';
import { parseCapture, readGeneral, type Args, type Kwargs } from '../resolve/layout.js';
import { Resolver } from '../resolve/resolver.js';
import { excludesOtherLanguages, Row, type Endpoint } from '../table/row.js';
import { browserWouldChange } from '../url/browser.js';
import { restoreSlashes } from '../url/decode.js';
import { encodePath } from '../url/encode.js';
import { browserKeeps } from '../url/host.js';
import { Call } from './call.js';
import { Form, hostTemplateOf, numberIn, type Slot } from './forms.js';
import { dialectHint, isAbsent, isDefault, isSame, Refusal, type Spelled } from './values.js';

/**
 * A regex with choices can be written in many ways that differ only in their literal text. At most this many are tried.
 */
const MOST_WAYS = 64;

/** A target is the endpoint that a link should lead to, with what is needed to check the link. */
export interface Target {
  readonly endpoint: Endpoint;
  readonly resolver: Resolver;
  readonly slots: readonly Slot[];
  /**
   * The names of the groups that are inside other groups. They take no value in a link, but do appear in the view's
   * kwargs.
   */
  readonly nested: readonly string[];
  readonly extra: Kwargs;
  /**
   * The keys that have more than one source, such as a variable that an extra kwarg overrides. These are called
   * contested.
   */
  readonly contested: readonly string[];
}

/** Holds the decoded text for each slot, with `ESCAPED_SLASH` for `%2F`. A slot that the link lacks has `undefined`. */
type Texts = (string | undefined)[];

/**
 * Returns the first link that reads back as `values`, which are indexed by slot. The link is the encoded path, after
 * the host name if there is one.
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
  // A contested key's slot may stay empty, because its value can come from elsewhere. `readBack` checks that in the
  // resulting kwargs.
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
      const link =
        leastLength(way, used, resolver) > resolver.bounds.maxPathLength
          ? tooLong(resolver)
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
 * Finds a link that escapes as few slashes as it can. It first leaves them all plain. If that fails, it escapes them
 * all, and then gives each value in turn its plainest spelling that works.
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

function tooLong({ bounds }: Resolver): Refusal {
  return new Refusal(() => `the path would be longer than maxPathLength (${bounds.maxPathLength})`);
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
  if (encoded.length > resolver.bounds.maxPathLength) return tooLong(resolver);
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

/** Resolves a path against the endpoint's own rows only, as if no other entry came before it. */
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
 * Returns true if a slot reads back as it was written. An absent value and a written one are the same if that is the
 * default.
 */
function readsAlike({ capture }: Slot, written: string | undefined, read: string | undefined): boolean {
  if (written === read) return true;
  if (written !== undefined && read !== undefined) return false;
  return isDefault(capture, parseCapture(capture, (written ?? read) as string, true));
}

function givenFor(key: string | undefined, { kwargs }: Call): { value: unknown } | undefined {
  return key !== undefined && Object.hasOwn(kwargs, key) && !isAbsent(kwargs[key]) ? { value: kwargs[key] } : undefined;
}

/**
 * Returns true if the view would get what the caller meant for a contested key. It might not, because an inner
 * variable, a default or an extra kwarg can override the written value.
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
