// What visitors can make `reverse` spend: the memory that it keeps, and its slowest call, while the keys keep changing.
import type { Progress } from '#dist/bench/measure.js';
import { startChild } from './child.js';

export interface KeySets {
  readonly title: string;
  /** For the usual size, and ten times it. */
  readonly runs: readonly KeySetRun[];
}

export interface KeySetRun {
  readonly rows: number;
  readonly calls: number;
  readonly keptBytes: number;
  readonly slowestMs: number;
  readonly medianMs: number;
}

export const SCALES = [1, 10];

/** Each run has a process of its own, so its first call is a cold one. */
export async function measureKeySets(progress: Progress): Promise<KeySets[]> {
  const ask = async <Data>(message: object): Promise<Data> => {
    const child = startChild('key-sets-worker.js');
    const answer = await child.ask<Data>(message, 120);
    child.stop();
    if (answer.error || answer.late) throw new Error(answer.error ?? 'a run of changing key sets did not finish');
    return answer as Data;
  };
  const results: KeySets[] = [];
  for (const title of (await ask<{ titles: string[] }>({})).titles) {
    progress(title);
    const runs: KeySetRun[] = [];
    for (const scale of SCALES) runs.push(await ask({ title, scale }));
    results.push({ title, runs });
  }
  return results;
}
