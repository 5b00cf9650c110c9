// One router and one table, in a process of their own. It does one step for each message.
import { isDeepStrictEqual } from 'node:util';
import { resolveRounds, roundsOf } from '#dist/bench/timing.js';
import { asKey } from '#dist/resolve/kwargs.js';
import { usedMemory } from './child.js';
import { loadPeers } from './peers.js';
import { SUBJECTS } from './routers.js';
import type { Answers, Calls, Case, Handler, Subject, Table, TableSpec } from './shapes.js';
import { loadTable } from './tables.js';

const VERIFY_MS = 700;
const REQUEST_COUNT = 2000;

export interface Built {
  readonly title: string;
  readonly size: number;
  readonly workloads: readonly string[];
  readonly buildMs: number | null;
  readonly bytes: number | undefined;
}

let table: Table;
let calls: Calls;
const rounds = new Map<string, (ms: number) => number | Promise<number>>();

const [FOUND, MISSED] = [200, 404].map((status) => new Response('text', { status }));
const seen = { name: '', parameters: {} };
const answers: Answers = {
  found(name, parameters) {
    seen.name = name;
    seen.parameters = parameters;
    return FOUND;
  },
  missed: () => MISSED,
};

/** Each request is answered before the next. They are made beforehand, and used again. */
async function requestRounds(cases: readonly Case[], handler: Handler): Promise<(ms: number) => Promise<number>> {
  const requests = cases.map(({ path }) => new Request(`https://api.example.com${path}`));
  for (const [at, { path, name, kwargs }] of cases.entries()) {
    const { status } = await handler(requests[at]);
    const actual = status === 404 ? [undefined, undefined] : [seen.name, { ...seen.parameters }];
    if (!isDeepStrictEqual(actual, [name, kwargs])) {
      throw new Error(`wrong answer for ${path}: ${JSON.stringify(actual)}`);
    }
  }
  let next = 0;
  return async (ms) => {
    const [first, start] = [next, performance.now()];
    // A busy machine can use up the round's time before its first call, so the clock is read after the calls.
    do {
      for (let count = 0; count < 100; count++) await handler(requests[next++ % requests.length]);
    } while (performance.now() - start < ms);
    return (1e6 * (performance.now() - start)) / (next - first);
  };
}

/** Only verified cases are timed. A slow router gets as many as it can verify in the time. */
function verified(cases: readonly Case[], answersTo: (each: Case) => [actual: unknown, expected: unknown]): Case[] {
  const until = performance.now() + VERIFY_MS;
  const end = cases.findIndex((each, at) => {
    const [actual, expected] = answersTo(each);
    if (!isDeepStrictEqual(actual, expected)) {
      throw new Error(`wrong answer for ${each.path}: ${JSON.stringify(actual)}`);
    }
    return at >= 20 && performance.now() > until;
  });
  return cases.slice(0, end < 0 ? cases.length : end + 1);
}

const steps = {
  async build({ name, spec }: { name: string; spec: TableSpec }): Promise<Built> {
    const subject: Subject = SUBJECTS[name] ?? (await loadPeers()).subjectOf(name);
    table = await loadTable(spec);
    const before = usedMemory();
    const start = performance.now();
    try {
      calls = subject(table, answers);
      calls.resolvers?.all('/first/lookup');
    } catch (error) {
      // A regex that is too large is quoted whole, before the cause.
      const { name: kind, message } = error as Error;
      throw new Error(`refuses the table (${kind}: ${message.split(': ').at(-1)?.slice(0, 100)})`, { cause: error });
    }
    const cost = calls.resolvers
      ? { buildMs: performance.now() - start, bytes: usedMemory() - before }
      : { buildMs: null, bytes: undefined };
    return { ...cost, title: table.title, size: table.routes.length, workloads: Object.keys(table.workloads) };
  },

  async verify({ workload }: { workload: string }): Promise<{ count: number }> {
    const { resolvers, read, writers, handlers } = calls;
    const { writes, cases: make } = table.workloads[workload];
    let cases: Case[] = [];
    if (handlers) {
      cases = make().slice(0, REQUEST_COUNT);
      rounds.set(workload, await requestRounds(cases, handlers[workload]));
    } else if (writes && writers?.[workload]) {
      const { write, prepare = (kwargs) => kwargs, rename = (name) => name } = writers[workload];
      const callOf = ({ name, kwargs }: Case): { name: string; values: unknown } => ({
        // Interned, as a literal in a program is.
        name: asKey(rename(name as string)),
        values: prepare(kwargs ?? {}),
      });
      const call = ({ name, values }: ReturnType<typeof callOf>): string => write(name, values);
      cases = verified(make(), (each) => [call(callOf(each)), each.path]);
      rounds.set(
        workload,
        roundsOf(cases.map(callOf), (each) => each, call),
      );
    } else if (!writes && resolvers && read) {
      const resolve = resolvers[workload] ?? resolvers.all;
      cases = verified(make(), ({ path, name, kwargs }) => {
        const result = resolve(path);
        const [found, parameters] = result ? read(result as never) : [];
        return [result ? [found, { ...parameters }] : null, kwargs ? [name, kwargs] : null];
      });
      rounds.set(
        workload,
        resolveRounds(
          cases.map(({ path }) => path),
          resolve,
        ),
      );
    }
    return { count: cases.length };
  },

  async round({ workload, ms }: { workload: string; ms: number }): Promise<{ ns: number | undefined }> {
    return { ns: await rounds.get(workload)?.(ms) };
  },
};

process.on('disconnect', () => process.exit());
process.on('message', async (message: { step: keyof typeof steps }) => {
  try {
    process.send?.(await steps[message.step](message as never));
  } catch (error) {
    process.send?.({ error: (error as Error).message || (error as Error).name });
  }
});
