// Converts the table into the plain data that is embedded in the generated browser module.
import { MAX_EXPANSIONS } from '../define/limits.js';
import { qualify } from '../define/namespace.js';
import { remember } from '../maps.js';
import { templateOf, waysOf, type Template } from '../regex/spell.js';
import type { Node } from '../regex/tree.js';
import { Builder, slotSetsOf } from '../reverse/builder.js';
import { Form, hostTemplateOf, numberIn, optionalCountOf } from '../reverse/forms.js';
import type { Internals } from '../router.js';
import { LANGUAGE_MARK, markedParts, printMarked } from '../table/language-mark.js';
import { capturesOf, languageLead, nodesOf, Row, type Host, type Namespace } from '../table/row.js';
import type { AppData, EntryData, HostData, RowData, SlotData, TableData } from './data.js';
import { literalOf } from './literal.js';
import type { Named } from './select.js';
import { isSelfContained, slotDataOf } from './slot-data.js';

/**
 * A list without duplicates. `numberOf` returns an item's index, and first adds the item if no equal one is present.
 */
class Pool<Item> {
  readonly items: Item[] = [];
  readonly #numbers = new Map<string, number>();

  numberOf(item: Item): number {
    return remember(this.#numbers, literalOf(item), () => this.items.push(item) - 1);
  }
}

export function tableDataOf({ root, resolver, reverser }: Internals, kept: readonly Named[]): TableData {
  const slots = new Pool<SlotData>();
  const languages = new Pool<readonly string[]>();
  const usedHosts = new Set(kept.flatMap(({ endpoints }) => endpoints.map(({ site }) => site.host)));
  const hostNumbers = new Map(resolver.hosts.filter((host) => usedHosts.has(host)).map((host, at) => [host, at]));
  const hosts: HostData[] = [];

  const entryDataOf = (name: string, builder: Builder, keys: readonly SlotData[]): EntryData => {
    const { rows, site } = builder.endpoint;
    const isUnsure = hasTooManyWays(builder);
    const numbers = keys.map((slot) => slots.numberOf(isUnsure ? { ...slot, unsure: 'always' } : slot));
    const paths =
      site.defaultLanguage === undefined
        ? { rows: rows.map((row) => rowDataOf(builder, row)) }
        : {
            translations: translationsOf(builder).map(({ spoken, rows: own }) => ({
              languages: languages.numberOf(spoken),
              rows: own,
            })),
          };
    if (!site.host) return { name, slots: numbers, ...paths };
    const host = hostNumbers.get(site.host) as number;
    hosts[host] ??= { slots: numbers.filter((_, at) => builder.slots[at]?.isInHost), ...hostRowOf(builder, site.host) };
    return { name, slots: numbers, ...paths, host };
  };
  const entries = kept.flatMap(({ name, endpoints }) => {
    const builders = endpoints.map((endpoint) => reverser.builderOf(endpoint));
    return slotDataOf(builders).map((keys, at) => entryDataOf(name, builders[at], keys));
  });
  const keptNamespaces = new Set(
    kept.flatMap(({ name }) => name.split(':').map((_, at, steps) => steps.slice(0, at).join(':'))),
  );
  const apps = appsIn(root, keptNamespaces);
  return {
    basePath: resolver.bounds.base,
    maxPathLength: resolver.bounds.maxPathLength,
    slots: slots.items,
    ...(hosts.length > 0 && { hosts }),
    ...(languages.items.length > 0 && { languages: languages.items }),
    ...(apps.length > 0 && { apps }),
    entries,
  };
}

/**
 * Lists the apps whose names the browser module must translate into namespaces. For example, if the app `polls` is
 * included under the namespace `eu-polls`, then `polls:index` must become `eu-polls:index`.
 */
function appsIn({ path, children }: Namespace, keptNamespaces: ReadonlySet<string>): AppData[] {
  const isKept = (step: string): boolean => keptNamespaces.has(qualify(path, step));
  const own = [...(children?.apps ?? [])]
    // If an app's only namespace is its own name, `polls:index` already is the full name, and needs no mapping.
    .filter(([app, deployed]) => deployed.some((instance) => instance !== app))
    // Skip an app if the browser gets no endpoint under one of the app's namespaces, or under the app's own name. The
    // name matters because an unrelated namespace may share it, and the browser must not link there by mistake.
    .filter(([app, deployed]) => [app, ...deployed].some(isKept))
    .map(([app, deployed]): AppData => {
      const usual = deployed.includes(app) ? app : deployed[0];
      return {
        name: qualify(path, app),
        instances: deployed.filter(isKept),
        ...(isKept(usual) && { usual }),
        ...(!deployed.every(isKept) && { hasExcluded: true }),
      };
    });
  return [...own, ...[...(children?.instances.values() ?? [])].flatMap((child) => appsIn(child, keptNamespaces))];
}

/**
 * Returns true if the browser might assign positional values to different slots than the server does.
 *
 * Both decide that by listing a form's ways, up to `MAX_EXPANSIONS`. The browser can reach that limit first, because
 * only the server ignores alternatives without a variable, such as `(?:a|b)`.
 */
function hasTooManyWays(builder: Builder): boolean {
  const form = builder.formsIn(undefined).at(-1) as Form;
  const sets = slotSetsOf(form);
  return (
    sets !== undefined &&
    sets.length > 1 &&
    waysOf(form.template, () => true, [], MAX_EXPANSIONS).length === MAX_EXPANSIONS
  );
}

/**
 * Groups consecutive languages in which an endpoint's rows differ only in the prefix, as `en/about/` and `de/about/`
 * do. Each group's rows are then stored only once.
 */
function translationsOf(builder: Builder): { spoken: string[]; rows: RowData[] }[] {
  const runs: { spoken: string[]; rows: RowData[] }[] = [];
  for (const row of builder.endpoint.rows) {
    const language = row.language ?? '';
    if (runs.at(-1)?.spoken[0] !== language) runs.push({ spoken: [language], rows: [] });
    runs[runs.length - 1].rows.push(rowDataOf(builder, row));
  }
  return runs.reduce<typeof runs>((blocks, run) => {
    const last = blocks.at(-1);
    if (last && literalOf(last.rows) === literalOf(run.rows)) last.spoken.push(...run.spoken);
    else blocks.push(run);
    return blocks;
  }, []);
}

function rowDataOf({ slots, resolver }: Builder, row: Row): RowData {
  const nodes = languageLead(row) ? nodesOf(markedParts(row)) : row.nodes;
  const { maxPathLength } = resolver.bounds;
  const places = new Form(row, slots, maxPathLength).places.filter((place) => !slots[place].isInHost);
  const ofNested = capturesOf(row).flatMap(({ name, isOutermost }, at) =>
    isOutermost || name === undefined ? [] : at + 1,
  );
  const numbers = [...slots.map((slot) => (slot.isInHost ? 0 : numberIn(row, slot) + 1)), ...ofNested];
  return dataFor(nodes, templateOf(nodes, places, maxPathLength), optionalCountOf(row), numbers);
}

function hostRowOf({ endpoint, slots }: Builder, { nodes }: Host): RowData {
  const numbers = slots.flatMap((slot) => (slot.isInHost ? numberIn(endpoint.rows[0], slot) + 1 : []));
  return dataFor(nodes, hostTemplateOf(endpoint, slots), 0, numbers);
}

function dataFor(nodes: readonly Node[], template: Template, optionals: number, numbers: readonly number[]): RowData {
  const isPlain = (node: Node): boolean =>
    node.type === 'text' || (node.type === 'group' && isSelfContained(node.body));
  const row = { template, ...(optionals > 0 && { optionals }) };
  if (nodes.every(isPlain)) return row;
  const source = printMarked(nodes, LANGUAGE_MARK);
  const groups = template.filter((token) => typeof token !== 'string');
  const isInOrder = numbers.every((number, at) => number === groups.indexOf(at) + 1);
  return isInOrder ? { ...row, source } : { ...row, source, groups: numbers };
}
