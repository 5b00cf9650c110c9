// Times calls in short rounds, so that those which are compared can take turns.
import { availableParallelism, cpus } from 'node:os';

const LARGEST_BATCH = 500;

// Results are kept for a while, so that no compiler can skip making them.
const kept: unknown[] = Array.from({ length: 16 });

/** Makes calls for about `ms` milliseconds, and gives the nanoseconds for one. */
export type Round = (ms: number) => number;

/** `inputOf` is not timed. Each round goes on through the cases where the last one stopped. */
export function roundsOf<Case, Input>(
  cases: readonly Case[],
  inputOf: (each: Case) => Input,
  call: (input: Input) => unknown,
): Round {
  let next = 0;
  let batch = 1;
  return (ms) => {
    let elapsed = 0;
    let calls = 0;
    while (elapsed < ms) {
      const inputs = Array.from({ length: batch }, () => inputOf(cases[next++ % cases.length]));
      const start = performance.now();
      for (let at = 0; at < inputs.length; at++) kept[at & 15] = call(inputs[at]);
      const taken = performance.now() - start;
      elapsed += taken;
      calls += batch;
      // A batch grows until reading the clock is a small part of it.
      if (taken < ms / 4) batch = Math.min(LARGEST_BATCH, 2 * batch);
    }
    return (1e6 * elapsed) / calls;
  };
}

/** Like a socket's, each string that is timed is new and flat, and has never been hashed. */
export function resolveRounds(targets: readonly string[], resolve: (target: string) => unknown): Round {
  return roundsOf(
    targets.map((target) => Buffer.from(target)),
    (bytes) => bytes.toString(),
    resolve,
  );
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** It holds steady while the machine's speed drifts, which a ratio of medians does not. */
export function medianRatio(times: readonly number[], others: readonly number[]): number {
  return median(times.map((time, round) => time / others[round]));
}

export function machine(): string {
  return `Node ${process.versions.node} on ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}.`;
}
