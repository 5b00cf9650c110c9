// What only some tables need. A module has such a function, under its own name in the table, only if its table does.
import type { Template, Way } from '../../regex/spell.js';
import type { Page, Row, SlotData, Table, Texts } from '../data.js';
import { isAbsent, isNil, isText, itemsIn, parseUrl } from './text.js';
import { read } from './write.js';

/** For choices in a regex: the first ways through them that have each needed slot, and only slots with a value. */
export function waysOf(
  template: Template,
  canFill: (at: number) => unknown,
  needed: readonly number[],
  most: number,
): Way[] {
  const holds = (within: readonly unknown[], at: number): boolean => within.flat(Infinity).includes(at);
  let ways: Way[] = [[]];
  for (const token of template) {
    const tails =
      typeof token === 'object'
        ? token.flatMap((option) =>
            needed.every((at) => holds(option, at) || !holds(token, at)) ? waysOf(option, canFill, needed, most) : [],
          )
        : isText(token) || token < 0 || canFill(token)
          ? [[token]]
          : [];
    ways = ways.flatMap((way) => tails.map((tail) => [...way, ...tail])).slice(0, most);
  }
  return ways;
}

/** For optional slots: which of the `open` ones fewer positional values may be meant for. */
export function placesFor(
  table: Table,
  host: Row | undefined,
  forms: readonly Row[],
  open: readonly number[],
  args: readonly unknown[],
  count: number,
): number[][] {
  return forms
    .flatMap(([, template]) => {
      const whole = [...(host?.[1] ?? []), ...template];
      const ways = table.waysOf?.(whole, () => true, [], 4096) ?? [whole];
      return ways.length < 4096 ? ways.map((way) => open.filter((at) => way.includes(at))) : [open.slice(0, count)];
    })
    .filter(({ length }) => length === count && !args.slice(0, count).some(isAbsent));
}

/** For defaults, extra kwargs and nested groups: whether a link may do without this value. */
export function isSpare(
  { item, nested, fallback }: SlotData,
  value: unknown,
  texts: readonly string[] | false,
): unknown {
  return (
    nested ||
    value === fallback ||
    (!isNil(item) && !isNil(fallback) && texts && texts.join('\udfff') === [fallback].flat().join('\udfff'))
  );
}

/** For the same. A default comes back whether it is written or not, and a nested group need only give what the call says. */
export function comesBack(
  slot: SlotData,
  written: string | undefined,
  back: string | undefined,
  value: unknown,
): boolean {
  const restore = (text: string): string => text.replace(/\udfff/gu, '/');
  if (slot.nested) return isAbsent(value) || (!isNil(back) && restore(back) === `${value}`);
  if (written === back) return true;
  const texts = itemsIn(slot, (written ?? back) as string).map((text) => (slot.int ? `${+text}` : restore(text)));
  return (isNil(written) || isNil(back)) && !!isSpare(slot, texts, texts);
}

/** For apps with instances: the name with each app's current instance, else the one of its name, else the first. */
export function instanceOf({ apps = [] }: Table, name: string, currentApp: string | undefined): string {
  const steps = `${name}`.split(':');
  let current = currentApp?.split(':') ?? [];
  return (
    steps.slice(0, -1).reduce((outer, step, at) => {
      const deployed = apps.find(([app]) => app === outer + step)?.slice(1) ?? [step];
      const instance = [current[at], step].find((each) => deployed.includes(each)) ?? deployed[0];
      if (instance !== current[at]) current = [];
      return `${outer}${instance}:`;
    }, '') + steps.at(-1)
  );
}

/** For hosts, as are the next two: `read`, for a host name that a browser keeps. */
export function readHost(slots: readonly SlotData[], host: Row, hostname: string): Texts | undefined {
  const isKept = /^(?!.{254})[\w-]+(\.[\w-]+)*$/.test(hostname) && parseUrl(`http://${hostname}`)?.host === hostname;
  return isKept ? read(slots, host, hostname) : undefined;
}

/** The numbers of those that take the page's host name, each with its variables. */
export function hostsOf({ hosts = [], slots }: Table, location: Page['location']): (readonly [number, Texts])[] {
  return hosts.flatMap(([numbers, host], at) => {
    const texts =
      location &&
      readHost(
        numbers.map((number) => slots[number]),
        host,
        location.hostname.replace(/\.$/, ''),
      );
    return texts ? [[at, texts] as const] : [];
  });
}

/** What stands before the path of a link to that host. */
export function leadTo(hostname: string, origin: URL | undefined, location: Page['location']): string {
  const port = (origin ?? location)?.port;
  if (!origin && location?.hostname.replace(/\.$/, '') === hostname) return '';
  return `${origin?.protocol ?? (location ? '' : 'https:')}//${hostname}${port ? `:${port}` : ''}`;
}
