import { fork, spawnSync } from 'node:child_process';

export type Answer<Data> = Partial<Data> & { error?: string; late?: true };

export interface Child {
  stop(): void;
  /** Keeps its main thread on the first core, where `taskset` exists. The cores of a shared machine differ in speed. */
  pin(): void;
  ask<Data>(message: object, seconds: number): Promise<Answer<Data>>;
}

/** A process that answers each message with one. A failure comes back as `{ error }`, or as `{ late: true }`. */
export function startChild(file: string, args: string[] = []): Child {
  const child = fork(new URL(file, import.meta.url), args, {
    execArgv: [...process.execArgv, '--expose-gc'],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  return {
    stop: () => child.kill('SIGKILL'),
    pin: () => spawnSync('taskset', ['-pc', '0', String(child.pid)]),
    ask: <Data>(message: object, seconds: number) =>
      new Promise<Answer<Data>>((resolve) => {
        const settle = (answer: object): void => {
          clearTimeout(timer);
          child.off('message', settle).off('exit', crash);
          resolve(answer as Answer<Data>);
        };
        const crash = (): void => settle({ error: 'its process died' });
        const timer = setTimeout(() => {
          settle({ late: true });
          child.kill('SIGKILL');
        }, 1000 * seconds);
        child
          .on('message', settle)
          .on('exit', crash)
          .send(message, (error) => error && crash());
      }),
  };
}

/** In a child: the heap and buffers that survive a collection. */
export function usedMemory(): number {
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
