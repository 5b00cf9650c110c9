// One router and one table, in a process of their own. It does one step for each message.
import { isDeepStrictEqual } from 'node:util';
import { usedMemory } from './child.js';
import { ROUTERS } from './routers.js';
import { loadTable } from './tables.js';

const VERIFY_MS = 1500;
const BATCH = 500;

let subject;
let table;
let router;
const prepared = new Map();
// Results are kept for a while, so that no compiler can skip making them.
const kept = Array.from({ length: 16 });

function answerTo(workload, { path, name, kwargs, raw }) {
  if (workload === 'reverse') return [router.reverse(name, kwargs), path];
  const result = router.resolve(path);
  const [foundName, parameters] = result ? router.read(result) : [];
  return [result ? [foundName, { ...parameters }] : null, kwargs ? [name, subject.decodes ? kwargs : raw] : null];
}

function timeResolve(paths) {
  const { resolve } = router;
  const start = performance.now();
  for (let at = 0; at < paths.length; at++) kept[at & 15] = resolve(paths[at]);
  return performance.now() - start;
}

function timeReverse(names, values) {
  const { reverse } = router;
  const start = performance.now();
  for (let at = 0; at < names.length; at++) kept[at & 15] = reverse(names[at], values[at]);
  return performance.now() - start;
}

const steps = {
  async build({ name, spec }) {
    subject = ROUTERS[name] ?? (await import('./peers/routers.js')).ROUTERS[name];
    table = await loadTable(spec);
    const before = usedMemory();
    const start = performance.now();
    try {
      router = subject.build(table);
      router.resolve('/first/lookup');
    } catch (error) {
      // A regex that is too large is quoted whole, before the cause.
      throw new Error(
        `refuses the table (${error.constructor.name}: ${error.message.split(': ').at(-1).slice(0, 100)})`,
        { cause: error },
      );
    }
    const buildMs = performance.now() - start;
    return {
      buildMs,
      bytes: usedMemory() - before,
      size: table.routes.length,
      paths: table.paths,
      workloads: Object.keys(table.workloads),
    };
  },

  /** Only verified cases are timed. A slow router gets as many as it can verify in the time. */
  verify({ workload }) {
    if (workload === 'reverse' && !router.reverse) return { count: 0 };
    const all = table.workloads[workload]();
    let count = 0;
    for (let spent = 0; count < all.length && (count < 20 || spent < VERIFY_MS); count++) {
      const start = performance.now();
      const [actual, expected] = answerTo(workload, all[count]);
      spent += performance.now() - start;
      if (!isDeepStrictEqual(actual, expected)) {
        throw new Error(`wrong answer for ${all[count].path}: ${JSON.stringify(actual)}`);
      }
    }
    // A short list is repeated, so that reading the clock stays a small part of a batch.
    const length = count === all.length && count > 0 ? Math.max(count, 20 * BATCH) : count;
    const cases = Array.from({ length }, (_, at) => all[at % count]).map(({ path, name, kwargs }) =>
      workload === 'reverse' ? { name, kwargs } : Buffer.from(path),
    );
    prepared.set(workload, { cases, next: 0, batch: Math.min(BATCH, Math.ceil(length / 20)) });
    return { count };
  },

  round({ workload, ms }) {
    const state = prepared.get(workload);
    let elapsed = 0;
    let calls = 0;
    while (elapsed < ms) {
      const batch = state.cases.slice(state.next, state.next + state.batch);
      state.next = state.next + state.batch < state.cases.length ? state.next + state.batch : 0;
      // Like a socket's, these strings are new and flat, and have never been hashed.
      elapsed +=
        workload === 'reverse'
          ? timeReverse(
              batch.map(({ name }) => name),
              batch.map(({ kwargs }) => kwargs),
            )
          : timeResolve(batch.map((bytes) => bytes.toString()));
      calls += batch.length;
    }
    return { ns: (1e6 * elapsed) / calls };
  },
};

process.on('disconnect', () => process.exit());
process.on('message', async (message) => {
  try {
    process.send(await steps[message.step](message));
  } catch (error) {
    process.send({ error: error.message || error.constructor.name });
  }
});
