// From a call to its entries, and from the first one's path to the link.
import type { ReverseOptions } from '../../types/router.js';
import type { EntryData, Page, Row, Table } from '../data.js';
import { browserChanges, encode, isAbsent, isNil, isScalar, parseUrl } from './text.js';
import { write, type Refuse } from './write.js';

type Reverse = (name: string, values?: object | null, options?: ReverseOptions | null) => string;

export class NoReverseMatch extends Error {
  override name = 'NoReverseMatch';
}

export function reverseOn(table: Table, { location, mount = '', kwargs: lent = {}, ...page }: Page = {}): Reverse {
  return (name, given, options) => {
    let fault: string | undefined;
    const refuse: Refuse = (cause, isFinal) => {
      if (isFinal) throw new NoReverseMatch(`no URL for "${name}": ${cause}`);
      fault ??= cause;
    };
    const { query, fragment, origin, language, currentApp, ...others } = options ?? {};
    for (const [key, value] of Object.entries(others)) if (value !== undefined) refuse(`unknown option "${key}"`, true);
    const entriesOf = (key: string, value: unknown): [string, unknown][] => {
      if (isScalar(value) || Symbol.iterator in Object(value)) refuse(`bad value for "${key}"`, true);
      return Object.entries(value ?? {}).filter(([, each]) => !isAbsent(each));
    };
    const textOf = (key: string, value: unknown): string =>
      (isScalar(value) ? `${value}` : refuse(`bad value for "${key}"`, true)) as string;
    const args = Array.isArray(given) && (given as unknown[]);
    const kwargs = new Map(args ? [] : entriesOf('values', given));
    const ownHosts = table.hostsOf?.(table, location) ?? [];

    const build = (
      [, numbers, blocks, hostNumber]: EntryData,
      mayBorrow: boolean,
      givesWay: boolean,
    ): string | undefined => {
      const slots = numbers.map((number) => table.slots[number]);
      const rows = blocks.flatMap(([list, ...alike]) =>
        table.languages[list].flatMap((each) => alike.map((row): Row => [each, ...row])),
      );
      const rowsIn = (wanted?: string): Row[] => rows.filter(([own]) => !own || own === (wanted ?? rows[0][0]));
      const spoken = rowsIn(language ?? page.language);
      // A language that only the page implies gives way where the route lacks it.
      const forms = (givesWay && !spoken.length ? rowsIn(language) : spoken).sort((a, b) => (a[2] ?? 0) - (b[2] ?? 0));
      for (const [key] of kwargs) if (!slots.some((slot) => slot.name === key)) return refuse(`unknown key "${key}"`);
      if (!forms.length) return isNil(language) ? undefined : refuse(`unknown language "${language}"`);

      const host = table.hosts?.[hostNumber as number]?.[1];
      const onHost = ownHosts[0]?.[0] === hostNumber ? ownHosts[0]?.[1] : undefined;
      const borrowed = slots.map((slot, at) =>
        mayBorrow
          ? (onHost?.[at] ?? Object.entries(lent).find(([key]) => slot.inInclude && key === slot.name)?.[1])
          : undefined,
      );
      const open = [...slots.keys()].filter((at) => slots[at].item !== undefined && isAbsent(borrowed[at]));
      const count = args && args.findLastIndex((value) => !isAbsent(value)) + 1;
      const choices =
        !args || args.length === open.length
          ? [open]
          : (table.placesFor?.(table, host, forms, open, args, count as number) ??
            (count === open.length ? [open] : []));
      for (const places of choices) {
        const values = slots.map((slot, at) => (args ? args[places.indexOf(at)] : kwargs.get(slot.name as string)));
        const link = write(table, slots, host, rows, forms, values, borrowed, refuse);
        if (link) return link;
      }
      return refuse(`wrong count of values: ${count}`);
    };

    const fullName = table.instanceOf?.(table, name, currentApp ?? page.currentApp) ?? name;
    const entries = table.entries.filter(([own]) => own === fullName);
    const groups = [...ownHosts.map(([host]) => entries.filter((entry) => entry[3] === host)), entries];
    let link: string | undefined;
    for (const givesWay of [false, true]) {
      for (const group of groups) {
        for (const mayBorrow of [false, true]) for (const entry of group) link ??= build(entry, mayBorrow, givesWay);
      }
    }
    const [hostname] = (link ??= refuse(fault ?? 'unknown name', true) as never).split('/');

    const prefix = encode(mount)
      .replace(/%25(?=[\da-f]{2})/gi, '%')
      .replace(/^\/?/, '/')
      .replace(/\/+$/, '');
    if (browserChanges(prefix)) refuse('bad value for "mount"', true);
    const absolute = parseUrl(origin);
    if (!isNil(origin) && !absolute?.host) refuse('bad value for "origin"', true);
    const lead = hostname
      ? table.leadTo?.(hostname, absolute, location)
      : absolute
        ? `${absolute.protocol}//${absolute.host}`
        : '';
    const search = `${new URLSearchParams(
      query instanceof URLSearchParams
        ? query
        : entriesOf('query', query).flatMap(([key, all]) =>
            [all].flat().flatMap((value): [string, string][] => (isNil(value) ? [] : [[key, textOf(key, value)]])),
          ),
    )}`;
    const hash = isNil(fragment) ? '' : `#${encode(textOf('fragment', fragment))}`;
    return lead + prefix + link.slice(hostname.length) + (search && `?${search}`) + hash;
  };
}
