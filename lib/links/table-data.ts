// A table as the data of a generated module.
import { MAX_EXPANSIONS } from '../define/limits.js';
import { qualify } from '../define/namespace.js';
import { remember } from '../maps.js';
import { printUnnamed } from '../regex/print.js';
import { templateOf, waysOf, type Template } from '../regex/spell.js';
import { literal, type Node } from '../regex/tree.js';
import { Builder, slotSetsOf } from '../reverse/builder.js';
import { Form, hostTemplateOf, numberIn, optionalCountOf } from '../reverse/forms.js';
import type { Internals } from '../router.js';
import { capturesOf, languageLead, nodesOf, Row, type Host, type Namespace } from '../table/row.js';
import { LANGUAGE_PREFIX, type Block, type EntryData, type RowData, type SlotData, type TableData } from './data.js';
import { literalOf } from './literal.js';
import type { Named } from './select.js';
import { isSelfContained, slotDataOf } from './slot-data.js';

/** A list in which equal items stand once. */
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
  languages.numberOf(['']);
  const usedHosts = new Set(kept.flatMap(({ endpoints }) => endpoints.map(({ site }) => site.host)));
  const hostNumbers = new Map(resolver.hosts.filter((host) => usedHosts.has(host)).map((host, at) => [host, at]));
  const hosts: NonNullable<TableData['hosts']>[number][] = [];

  const entries = kept.flatMap(({ name, endpoints }) => {
    const builders = endpoints.map((endpoint) => reverser.builderOf(endpoint));
    return builders.map((builder): EntryData => {
      const own = slotDataOf(builder, builders);
      const isUnsure = hasTooManyWays(builder);
      const numbers = own.map((slot) => slots.numberOf(isUnsure ? { ...slot, unsure: 'always' } : slot));
      const blocks = blocksOf(builder).map(({ spoken, rows }): Block => [languages.numberOf(spoken), ...rows]);
      const { host } = builder.endpoint.site;
      if (!host) return [name, numbers, blocks];
      const hostNumber = hostNumbers.get(host) as number;
      hosts[hostNumber] ??= [numbers.filter((_, at) => builder.slots[at]?.isInHost), ['', ...hostRowOf(builder, host)]];
      return [name, numbers, blocks, hostNumber];
    });
  });
  const { base, maxPathLength: longest } = resolver.bounds;
  const paths = new Set(
    kept.flatMap(({ name }) => name.split(':').map((_, at, steps) => steps.slice(0, at).join(':'))),
  );
  const apps = appsIn(root, paths);
  return {
    base,
    longest,
    slots: slots.items,
    ...(hosts.length > 0 && { hosts }),
    languages: languages.items,
    ...(apps.length > 0 && { apps }),
    entries,
  };
}

/** Those through which a kept name can be reached, or that hide one. `paths` are the namespaces that hold any. */
function appsIn({ path, children }: Namespace, paths: ReadonlySet<string>): string[][] {
  const own = [...(children?.apps ?? [])]
    .filter(([app, instances]) => instances.some((instance) => instance !== app))
    .filter(([app, instances]) => [app, ...instances].some((step) => paths.has(qualify(path, step))))
    .map(([app, instances]) => [qualify(path, app), ...instances]);
  return [...own, ...[...(children?.instances.values() ?? [])].flatMap((child) => appsIn(child, paths))];
}

/** The module lists a regex's choices of text with its choices of groups, so it reaches the limit sooner than the router. */
function hasTooManyWays(builder: Builder): boolean {
  const form = builder.formsIn(undefined).at(-1) as Form;
  const sets = slotSetsOf(form);
  return (
    sets !== undefined &&
    sets.length > 1 &&
    waysOf(form.template, () => true, [], MAX_EXPANSIONS).length === MAX_EXPANSIONS
  );
}

/** The endpoint's rows in order. Languages that follow each other with the same rows share them. */
function blocksOf(builder: Builder): { spoken: string[]; rows: RowData[] }[] {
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
  const prefixAt = (languageLead(row)?.length ?? 0) - 1;
  const nodes =
    prefixAt < 0
      ? row.nodes
      : nodesOf(row.parts.with(prefixAt, { ...row.parts[prefixAt], nodes: [literal(LANGUAGE_PREFIX)] }));
  const { maxPathLength } = resolver.bounds;
  const places = new Form(row, slots, maxPathLength).places.filter((place) => !slots[place].isInHost);
  const ofNested = capturesOf(row).flatMap(({ name, isOutermost }, at) =>
    isOutermost || name === undefined ? [] : at + 1,
  );
  const numbers = [...slots.map((slot) => (slot.isInHost ? 0 : numberIn(row, slot) + 1)), ...ofNested];
  return lineDataOf(nodes, templateOf(nodes, places, maxPathLength), optionalCountOf(row), numbers);
}

function hostRowOf({ endpoint, slots }: Builder, { nodes }: Host): RowData {
  const numbers = slots.flatMap((slot) => (slot.isInHost ? numberIn(endpoint.rows[0], slot) + 1 : []));
  return lineDataOf(nodes, hostTemplateOf(endpoint, slots), 0, numbers);
}

function lineDataOf(
  nodes: readonly Node[],
  template: Template,
  optionals: number,
  numbers: readonly number[],
): RowData {
  const isPlain = (node: Node): boolean =>
    node.type === 'text' || (node.type === 'group' && isSelfContained(node.body));
  if (nodes.every(isPlain)) return optionals > 0 ? [template, optionals] : [template];
  // The printer escapes the mark of the language, which must stay as it is.
  const source = printUnnamed({ type: 'sequence', items: nodes }).replace('\\u{d800}/', LANGUAGE_PREFIX);
  const groups = template.filter((token) => typeof token !== 'string');
  const isInOrder = numbers.every((number, at) => number === groups.indexOf(at) + 1);
  return isInOrder ? [template, optionals, source] : [template, optionals, source, numbers];
}
