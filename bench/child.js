import { fork } from 'node:child_process';

/** A process that answers each message with one. A failure comes back as `{ error }`, or as `{ late: true }`. */
export function startChild(file, args = []) {
  const child = fork(new URL(file, import.meta.url), args, {
    execArgv: [...process.execArgv, '--expose-gc'],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  return {
    stop: () => child.kill('SIGKILL'),
    ask: (message, seconds) =>
      new Promise((resolve) => {
        const settle = (answer) => {
          clearTimeout(timer);
          child.off('message', settle).off('exit', crash);
          resolve(answer);
        };
        const crash = () => settle({ error: 'its process died' });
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

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** In a child: the heap and buffers that survive a collection. */
export function usedMemory() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
