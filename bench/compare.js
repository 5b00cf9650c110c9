// Runs routers side by side on one table.
import { median, startChild } from './child.js';

/** Gives, for each router, `{ buildMs, bytes, cases: { workload: count }, ns: { workload: median } }` and any `problem`. */
export async function compare(spec, names, { rounds, roundMs, patience, progress }) {
  const entrants = [];
  let facts = { workloads: [] };
  const ask = async (entrant, message) => {
    const answer = await entrant.child.ask(message, patience);
    if (answer.late) entrant.result.problem = `not finished in ${patience} s`;
    if (answer.error) entrant.result.problem = answer.error;
    return entrant.result.problem ? undefined : answer;
  };

  try {
    for (const name of names) {
      progress(`building ${name}`);
      const entrant = { name, child: startChild('worker.js'), result: { ns: {} } };
      entrants.push(entrant);
      const built = await ask(entrant, { step: 'build', name, spec });
      if (!built) continue;
      const { buildMs, bytes, ...ofTable } = built;
      facts = ofTable;
      Object.assign(entrant.result, { buildMs, bytes, cases: {} });
    }

    for (const workload of facts.workloads) {
      progress(workload);
      const times = new Map();
      for (const entrant of entrants.filter(({ result }) => !result.problem)) {
        entrant.result.cases[workload] = (await ask(entrant, { step: 'verify', workload }))?.count;
        if (entrant.result.cases[workload] > 0) times.set(entrant, []);
      }
      // The routers take turns, so that a slow spell of the machine falls on all alike. Round 0 warms up.
      for (let round = 0; round <= rounds; round++) {
        for (const [entrant, seen] of round % 2 === 0 ? times : [...times].toReversed()) {
          const answer = entrant.result.problem
            ? undefined
            : await ask(entrant, { step: 'round', workload, ms: round === 0 ? 3 * roundMs : roundMs });
          if (answer && round > 0) seen.push(answer.ns);
        }
      }
      for (const [{ result }, seen] of times) if (seen.length === rounds) result.ns[workload] = median(seen);
    }
  } finally {
    for (const { child } of entrants) child.stop();
  }
  return { kind: spec.kind, ...facts, routers: Object.fromEntries(entrants.map(({ name, result }) => [name, result])) };
}
