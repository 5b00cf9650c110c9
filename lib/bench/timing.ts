// Times calls in short rounds. The routers being compared take turns, so a temporary slowdown of the machine affects
// them all alike.
import { availableParallelism, cpus } from 'node:os';

const LARGEST_BATCH = 500;

// Each result is stored here, so that the engine cannot optimise the timed call away.
const kept: unknown[] = Array.from({ length: 16 });

/**
 * A function that runs one round of a benchmark: it repeats a call for about `ms` milliseconds, and returns the mean
 * time per call in nanoseconds.
 */
export type Round = (ms: number) => number;

/**
 * Returns a function that times `call` for one round of a benchmark. Each round cycles through `cases`, starting where
 * the previous round stopped. The time that `inputOf` takes to prepare each input is not counted.
 */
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
      // Reading the clock takes time, so calls are timed in batches. The batch size doubles until that overhead is
      // negligible.
      if (taken < ms / 4) batch = Math.min(LARGEST_BATCH, 2 * batch);
    }
    return (1e6 * elapsed) / calls;
  };
}

/**
 * Returns a function that times `resolve` for one round of a benchmark. Each path is decoded afresh from bytes, as in a
 * real request, so the JavaScript engine cannot reuse anything it cached for the string, such as its hash.
 */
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

/**
 * Compares two routers that were timed in the same rounds. Returns the median of `times[round] / others[round]`.
 * Dividing within each round cancels out any drift in the machine's speed during the benchmark.
 */
export function medianRatio(times: readonly number[], others: readonly number[]): number {
  return median(times.map((time, round) => time / others[round]));
}

export function machine(): string {
  return `Node ${process.versions.node} on ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}.`;
}
