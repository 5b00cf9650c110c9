// The rule of `reverse/read-back.ts` again, on native regexes. A property test holds the two to each other.
import type { Way } from '../../regex/spell.js';
import type { Row, SlotData, Table, Texts } from '../data.js';
import { browserChanges, encode, isAbsent, isInt, isScalar, isText, itemsIn, match } from './text.js';

/** Notes a cause, or with `isFinal` throws it: then the router might write a link, so no later entry may. */
export type Refuse = (cause: string, isFinal?: unknown) => undefined;

/** The text that a row reads for each slot. */
export function read(
  slots: readonly SlotData[],
  [language, template, , source, numbers]: Row,
  text: string,
): Texts | undefined {
  const quote = (literal: string): string => literal.replace(/[$(-+.?[-^{-}]/g, '\\$&');
  const plain = template.map((token) =>
    isText(token) ? quote(token) : `(${slots[token as number]?.group ?? slots[token as number]?.item})`,
  );
  const found = match((source ?? plain.join('')).split('\ud800/').join(`${quote(language)}/`), text);
  const groups = template.filter((token) => !isText(token));
  const texts = slots.map((_, at) => found?.[(numbers?.[at] ?? groups.indexOf(at) + 1) || -1]);
  return found && slots.every((slot, at) => !slot.int || !texts[at] || itemsIn(slot, texts[at]).every(isInt))
    ? texts
    : undefined;
}

/** A value with its slashes as they are, without those that a browser would misread, or all escaped: those that fit. */
export function spellingsOf(slot: SlotData, items: readonly string[]): string[] {
  const [separator, min = 1, max = 1] = slot.list ?? [];
  if (items.length < min || items.length > max || /\p{Cs}/u.test(`${items}`)) return [];
  return [/(?!)/g, /^\/|\/(?=\.\.?(\/|$))|(?<=(^|\/)\.\.?)\//g, /\//g].flatMap((slashes) => {
    const texts = items.map((text) => text.replace(slashes, '\udfff'));
    const joined = texts.join(separator);
    return itemsIn(slot, joined).every((text, at) => text === texts[at] && match(slot.item, text)) ? joined : [];
  });
}

/** The host name and path from the first of `forms` whose link the entry's `rows` read back the same. */
export function write(
  table: Table,
  slots: readonly SlotData[],
  host: Row | undefined,
  rows: readonly Row[],
  forms: readonly Row[],
  values: readonly unknown[],
  borrowed: readonly unknown[],
  refuse: Refuse,
): string | undefined {
  const needed: number[] = [];
  const spellings = slots.map((slot, at) => {
    const value = values[at] ?? borrowed[at];
    if (isAbsent(value)) return [];
    const items = [value].flat();
    const texts = items.map(String);
    const isValid = (slot.list || !Array.isArray(value)) && (!slot.int || texts.every(isInt));
    const all = isValid ? spellingsOf(slot, texts) : [];
    const isUnsure =
      slot.unsure === 'always' || !items.every(isScalar) || (slot.unsure && !all.length && /\/[^]*\//.test(`${texts}`));
    const isNeeded = value === values[at] && !table.isSpare?.(slot, value, isValid && texts);
    if (isNeeded) needed.push(at);
    if (isUnsure || (isNeeded && !all.length)) refuse(`bad value for "${slot.name ?? at + 1}"`, isUnsure);
    return all;
  });

  for (const [language, template] of forms) {
    for (const way of table.waysOf?.(template, (at) => spellings[at].length, needed, 64) ?? [template as Way]) {
      const tokens = [...((host?.[1] ?? []) as Way), table.base, ...way];
      const used = spellings.map((all, at) => (tokens.includes(at) ? all : undefined));
      if (!used.every((all, at) => (all ? all.length : !needed.includes(at)))) continue;

      const attempt = (texts: Texts): string | undefined => {
        const link = tokens
          .map((token) =>
            isText(token) ? token.split('\ud800/').join(`${language}/`) : texts[token < 0 ? ~token : token],
          )
          .join('');
        const [hostname] = link.split('/');
        const path = link.slice(hostname.length);
        const encoded = path
          .split(/\udfff/u)
          .map(encode)
          .join('%2F');
        const onHost = host ? table.readHost?.(slots, host, hostname) : [];
        let onPath: Texts | undefined;
        for (const row of rows) onPath ??= read(slots, row, path.slice(table.base.length));
        const lost = slots.find((slot, at) => {
          const back = onHost?.[at] ?? onPath?.[at];
          return !(table.comesBack?.(slot, texts[at], back, values[at]) ?? back === texts[at]);
        });
        return onHost && onPath && !lost && encoded.length <= table.longest && !browserChanges(path)
          ? hostname + encoded
          : refuse(`"${lost?.name ?? link}" would not come back the same`);
      };
      // Where the slashes cannot all stay, each value in turn keeps as many as it can while the later ones keep none.
      let link = attempt(used.map((all) => all?.[0]));
      const texts = used.map((all) => all?.at(-1));
      if (!link) {
        used.forEach((all, at) =>
          all?.some((text) => {
            texts[at] = text;
            const other = attempt(texts);
            return other && (link = other);
          }),
        );
      }
      if (link) return link;
    }
  }
  const missing = slots.findIndex((slot, at) => slot.item && !spellings[at].length);
  return refuse(`missing "${slots[missing]?.name ?? missing + 1}"`);
}
