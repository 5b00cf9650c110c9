// Finds the names and namespaces that `reverse` can never choose, because another of the same name hides them.
import type { Capture } from '../define/part.js';
import { show } from '../input/messages.js';
import { capturesIn, dependsOnContext } from '../regex/analyze.js';
import { hasAutomaton } from '../regex/automaton.js';
import { closedSpansOf } from '../resolve/spans.js';
import { Builder, slotSetsOf } from '../reverse/builder.js';
import type { Slot } from '../reverse/forms.js';
import { directoryOf, endpointsIn } from '../reverse/names.js';
import { Reverser } from '../reverse/reverser.js';
import { isEqual } from '../reverse/values.js';
import { Row, type Endpoint, type Namespace } from '../table/row.js';
import { finding, type Finding } from './finding.js';
import { Prover } from './prover.js';

/**
 * A form, with one combination of slots that its links can hold. `fixed` has the values that the view gets although
 * they are not in the URL: the defaults of omitted variables, and the extra kwargs.
 */
interface FormVariant {
  readonly row: Row;
  readonly slots: readonly Slot[];
  readonly fixed: ReadonlyMap<string | undefined, unknown>;
}

function variantsOf(builder: Builder, language: string | undefined): FormVariant[] {
  return builder.formsIn(language).flatMap((form) => {
    const { row } = form;
    const defaults = row.parts.flatMap(({ defaulted }) =>
      defaulted.map(({ name, fallback }) => [name, fallback] as const),
    );
    const fixed = new Map([...defaults, ...Object.entries(builder.extra)]);
    return (slotSetsOf(form) ?? [form.places]).map((places) => ({
      row,
      slots: places.map((place) => builder.slots[place]),
      fixed,
    }));
  });
}

function firstRowIn(namespace: Namespace): Row | undefined {
  return endpointsIn(namespace)
    .map(({ rows }) => rows[0])
    .toSorted((a, b) => a.index - b.index)
    .at(0);
}

export function* hiddenNamespaces(outer: Namespace): Generator<Finding> {
  if (!outer.children) return;
  const { all, apps, instances } = outer.children;
  const ofSomeApp = new Set([...apps.values()].flat());
  for (const namespace of all) {
    const name = namespace.instance as string;
    const first = apps.get(name)?.[0];
    // In `reverse('shop:item')`, `shop` may be one include's `appName` and another's `namespace`. As in Django, the
    // `appName` wins, unless some include with an `appName` has the namespace `shop` too.
    const isTakenByApp = first !== undefined && !ofSomeApp.has(name);
    const winner = instances.get(isTakenByApp ? first : name) as Namespace;
    if (winner === namespace) {
      yield* hiddenNamespaces(namespace);
    } else if (endpointsIn(namespace).some((endpoint) => endpoint.name !== undefined)) {
      const row = firstRowIn(namespace) as Row;
      const other = firstRowIn(winner);
      const message =
        `The namespace ${show(namespace.path)} of ${row.pattern} is never chosen by reverse: ` +
        `${isTakenByApp ? 'an app' : 'an earlier include'} has that name too${other ? `, at ${other.pattern}` : ''}. Give this include a namespace of its own.`;
      yield finding('duplicate-name', row, message, other);
    }
  }
}

/**
 * Reports an endpoint that `reverse` never picks. `reverse` tries later endpoints first, so this happens if a later one
 * has the same name and accepts all the same values.
 */
export function hiddenName(
  endpoint: Endpoint,
  reverser: Reverser,
  prover: Prover,
  isAmbiguous: (endpoint: Endpoint) => boolean,
): Finding | undefined {
  if (endpoint.name === undefined) return undefined;
  const namesakes = directoryOf(endpoint.site.namespace).names.get(endpoint.name) as readonly Endpoint[];
  if (namesakes[0] === endpoint) return undefined;

  let hider: Row | undefined;
  for (const language of new Set([undefined, ...endpoint.rows.map((row) => row.language)])) {
    for (const form of variantsOf(reverser.builderOf(endpoint), language)) {
      let rival: FormVariant | undefined;
      for (const other of namesakes) {
        if (rival || other === endpoint) break;
        // An ambiguous endpoint, such as one with two optional numbers, has no link for some values. `reverse` then
        // moves on to the next endpoint with the same name, so an ambiguous one hides nothing.
        if (isAmbiguous(other)) continue;
        // `reverse` prefers an endpoint on the current request's host, so those on different hosts never hide each
        // other.
        if (other.site.host !== endpoint.site.host) continue;
        // A translated endpoint exists only in some languages, so it cannot hide an untranslated one, which serves them
        // all.
        if (endpoint.site.defaultLanguage === undefined && other.site.defaultLanguage !== undefined) continue;
        rival = variantsOf(reverser.builderOf(other), language).find((each) => hides(each, form, prover));
      }
      if (!rival) return undefined;
      hider ??= rival.row;
    }
  }
  if (!hider) return undefined;
  const [row] = endpoint.rows;
  const message =
    `reverse(${show(row.name)}) never gives ${row.pattern}: the later ${hider.pattern} has the same name and takes the same values. ` +
    'Rename one of them, or drop this name.';
  return finding('duplicate-name', row, message, hider);
}

/**
 * Returns true if `rival` accepts every set of values that `form` accepts. `reverse` tries `rival` first, so it would
 * then never use `form`.
 */
function hides(rival: FormVariant, form: FormVariant, prover: Prover): boolean {
  return (
    rival.slots.length === form.slots.length &&
    form.slots.every(({ capture }, at) => capture.name === rival.slots[at].capture.name) &&
    [...form.fixed].every(([name, value]) => rival.fixed.has(name) && isEqual(rival.fixed.get(name), value)) &&
    !rival.slots.some(({ capture }) => rival.fixed.has(capture.name as string)) &&
    (rival.row.regex.source === form.row.regex.source || readsBackAlways(rival.row)) &&
    form.slots.every(({ capture }, at) => takesAll(rival.slots[at].capture, capture, prover))
  );
}

/**
 * Returns true if resolving a link to this row is sure to give back the values that were passed to `reverse`. For
 * example, `<a>-<b>` is not safe: `{ a: 'x', b: 'y-z' }` and `{ a: 'x-y', b: 'z' }` both give `x-y-z`.
 */
function readsBackAlways(row: Row): boolean {
  return closedSpansOf(row.nodes).every(
    ({ nodes }) => !nodes.some(dependsOnContext) && nodes.filter((node) => capturesIn(node).length > 0).length <= 1,
  );
}

function takesAll(rival: Capture, own: Capture, prover: Prover): boolean {
  const convertsAlike = rival.converter === own.converter || (!rival.converter && !own.converter?.format);
  return (
    convertsAlike &&
    isEqual(rival.list, own.list) &&
    [rival.item, own.item].every(hasAutomaton) &&
    prover.covers(rival.item, own.item)
  );
}
