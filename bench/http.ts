// Requests per second on loopback beside a bare server, and a long run of good and bad requests.
import { connect } from 'node:net';
import type { Progress } from '#dist/bench/measure.js';
import { median, medianRatio } from '#dist/bench/timing.js';
import { startChild } from './child.js';
import { loadTable } from './tables.js';

const CONNECTIONS = 32;
const ROUNDS = 41;
const ROUND_REQUESTS = 8000;
const SOAK_STAGES = 10;
const SOAK_STAGE_REQUESTS = 20_000;

type Line = readonly [path: string, status: number, method?: string];

interface Request {
  readonly status: number;
  readonly bytes: Buffer;
}

interface Totals {
  answered: number;
  wrong: number;
}

export interface HttpResult {
  readonly bare: number;
  readonly routed: number;
  readonly ratio: number;
  readonly soak: Totals & { readonly sent: number; readonly bytes: number[] };
}

const BAD_REQUESTS: readonly Line[] = [
  ['/guarded', 401],
  ['/nothing', 404],
  ['/%E0%A4', 400],
  [`/${'a'.repeat(9000)}`, 414],
  ['/throws', 500],
  ['/rejects', 403],
  ['/get-only', 308],
  ['/get-only/', 405, 'DELETE'],
  ['/static/site.css', 200],
  ['/static/%2e%2e/urls.js', 404],
];

const requestFor = ([path, status, method = 'GET']: Line): Request => ({
  status,
  bytes: Buffer.from(`${method} ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`),
});

/**
 * Sends `count` of the requests in turn, one at a time on each connection, and checks each status.
 * Raw sockets, because a client that costs as much as the server would hide the difference.
 */
async function load(
  port: number,
  requests: readonly Request[],
  count: number,
): Promise<Totals & { perSecond: number }> {
  const totals = { answered: 0, wrong: 0 };
  let sent = 0;
  const start = performance.now();
  await Promise.all(
    Array.from(
      { length: CONNECTIONS },
      () =>
        new Promise((resolve) => {
          let expected = 0;
          let text = '';
          const buffer = Buffer.alloc(4096);
          const sendNext = (): unknown => {
            if (sent === count) return socket.destroy();
            const { status, bytes } = requests[sent++ % requests.length];
            expected = status;
            return socket.write(bytes);
          };
          const callback = (length: number): boolean => {
            text += buffer.toString('latin1', 0, length);
            const bodyStart = text.indexOf('\r\n\r\n') + 4;
            if (bodyStart < 4 || text.length < bodyStart + Number(/Content-Length: (\d+)/.exec(text)?.[1])) return true;
            totals.answered++;
            if (Number(text.slice(9, 12)) !== expected) totals.wrong++;
            text = '';
            sendNext();
            return true;
          };
          const socket = connect({ port, host: '127.0.0.1', noDelay: true, onread: { buffer, callback } }, sendNext);
          socket.on('error', () => {}).on('close', resolve);
          socket.setTimeout(10_000, () => socket.destroy());
        }),
    ),
  );
  return { ...totals, perSecond: (1000 * totals.answered) / (performance.now() - start) };
}

export async function measureHttp(progress: Progress): Promise<HttpResult> {
  const good = (await loadTable({ kind: 'rest', size: 1000 })).workloads.all
    .cases()
    .map(({ path }) => requestFor([path, 200]));
  const servers = ['bare', 'routed'].map((kind) => ({
    child: startChild('http-server.js', [kind]),
    port: 0,
    rates: [] as number[],
  }));
  try {
    for (const server of servers) {
      const { port, error } = await server.child.ask<{ port: number }>({ step: 'port' }, 30);
      if (!port) throw new Error(`a server did not start: ${error ?? 'it took too long'}`);
      server.port = port;
      await load(port, good, 4 * ROUND_REQUESTS);
    }
    for (let round = 0; round < ROUNDS; round++) {
      progress(`round ${round + 1} of ${ROUNDS}`);
      for (const { port, rates } of round % 2 === 0 ? servers : servers.toReversed()) {
        const { answered, wrong, perSecond } = await load(port, good, ROUND_REQUESTS);
        if (answered < ROUND_REQUESTS || wrong > 0) {
          throw new Error(`${ROUND_REQUESTS - answered} requests unanswered and ${wrong} answered wrongly`);
        }
        rates.push(perSecond);
      }
    }

    const [bare, routed] = servers;
    const mixed = BAD_REQUESTS.flatMap((bad, at) => [good[at], requestFor(bad)]);
    const soak = { sent: SOAK_STAGES * SOAK_STAGE_REQUESTS, answered: 0, wrong: 0, bytes: [] as number[] };
    for (let stage = 0; stage < SOAK_STAGES; stage++) {
      progress(`mixed requests, stage ${stage + 1} of ${SOAK_STAGES}`);
      const { answered, wrong } = await load(routed.port, mixed, SOAK_STAGE_REQUESTS);
      soak.answered += answered;
      soak.wrong += wrong;
      soak.bytes.push((await routed.child.ask<{ bytes: number }>({ step: 'memory' }, 30)).bytes ?? NaN);
    }
    return {
      bare: median(bare.rates),
      routed: median(routed.rates),
      ratio: medianRatio(routed.rates, bare.rates),
      soak,
    };
  } finally {
    for (const { child } of servers) child.stop();
  }
}
