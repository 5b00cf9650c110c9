// Runs routers side by side on one table.
import { OURS, type Comparison, type Entrant, type Progress } from '#dist/bench/measure.js';
import { median, medianRatio } from '#dist/bench/timing.js';
import { startChild, type Child } from './child.js';
import type { TableSpec } from './shapes.js';
import type { Built } from './worker.js';

export interface Pace {
  readonly rounds: number;
  readonly roundMs: number;
  /** How many seconds one step may take. */
  readonly patience: number;
}

interface Runner {
  readonly child: Child;
  readonly result: Entrant;
}

const WARM_UP_ROUNDS = 30;

/** The first of `names` is ours. */
export async function compare(
  spec: TableSpec,
  names: readonly string[],
  { rounds, roundMs, patience }: Pace,
  progress: Progress,
): Promise<Comparison> {
  const runners = new Map<string, Runner>();
  let facts: Partial<Built> = {};
  const ask = async <Data>({ child, result }: Runner, message: object): Promise<Partial<Data> | undefined> => {
    if (result.problem) return undefined;
    const answer = await child.ask<Data>(message, patience);
    if (answer.late || answer.error) result.problem = answer.error ?? `not finished in ${patience} s`;
    return result.problem ? undefined : answer;
  };

  try {
    for (const name of names) {
      progress(`building ${name}`);
      const runner: Runner = { child: startChild('worker.js'), result: { ns: {}, ratios: {}, buildMs: null } };
      runners.set(name, runner);
      const built = await ask<Built>(runner, { step: 'build', name, spec });
      runner.child.pin();
      if (built) Object.assign(runner.result, { buildMs: built.buildMs, bytes: built.bytes });
      if (name === OURS) facts = built ?? {};
    }

    for (const workload of facts.workloads ?? []) {
      progress(workload);
      const times = new Map<Runner, number[]>();
      for (const runner of runners.values()) {
        if (!(await ask<{ count: number }>(runner, { step: 'verify', workload }))?.count) continue;
        await ask(runner, { step: 'round', workload, ms: WARM_UP_ROUNDS * roundMs });
        times.set(runner, []);
      }
      // The routers take turns, so that a slow spell of the machine falls on all alike.
      for (let round = 0; round < rounds; round++) {
        for (const [runner, seen] of round % 2 === 0 ? times : [...times].toReversed()) {
          const ns = (await ask<{ ns: number }>(runner, { step: 'round', workload, ms: roundMs }))?.ns;
          if (ns) seen.push(ns);
        }
      }
      const [ours] = times.values();
      for (const [{ result }, seen] of times) {
        if (seen.length < rounds) continue;
        result.ns[workload] = median(seen);
        if (seen !== ours) result.ratios[workload] = medianRatio(seen, ours);
      }
    }
  } finally {
    for (const { child } of runners.values()) child.stop();
  }
  const routers = Object.fromEntries(Array.from(runners, ([name, { result }]) => [name, result]));
  if (routers[OURS].problem) throw new Error(routers[OURS].problem);
  const { title = '', size = 0, workloads = [] } = facts;
  return { kind: spec.kind, title, size, workloads, routers };
}
