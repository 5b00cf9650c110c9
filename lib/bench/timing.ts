// Times calls in short rounds, so that the routers being compared can take turns and share any slow spell of the
// machine.
import { availableParallelism, cpus } from 'node:os';

const LARGEST_BATCH = 500;

// Each result is stored here, so that the engine cannot optimise the timed call away.
const kept: unknown[] = Array.from({ length: 16 });

/** A round makes calls for about `ms` milliseconds, and returns the time of one call in nanoseconds. */
export type Round = (ms: number) => number;

/**
 * Makes a round that cycles through the cases, going on where the last round stopped. Only `call` is timed, and not
 * `inputOf`.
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
      // Batches of calls are made larger until reading the clock is a negligible part of each.
      if (taken < ms / 4) batch = Math.min(LARGEST_BATCH, 2 * batch);
    }
    return (1e6 * elapsed) / calls;
  };
}

/**
 * Makes a round for `resolve`. Each path is made anew from bytes, as from a socket, so the engine has nothing cached
 * about it.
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
 * Returns the median of the ratios of paired rounds. Unlike a ratio of two medians, it holds steady while the machine's
 * speed drifts.
 */
export function medianRatio(times: readonly number[], others: readonly number[]): number {
  return median(times.map((time, round) => time / others[round]));
}

export function machine(): string {
  return `Node ${process.versions.node} on ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}.`;
}
