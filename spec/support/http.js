import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

/** Sends the path exactly as given, which `fetch` would not. Rejects if the answer is cut. */
export function ask(port, path, { method, headers, body } = {}) {
  return new Promise((resolve, reject) => {
    request({ host: '127.0.0.1', port, path, method, headers, agent: false }, (response) => {
      response.toArray().then(
        (chunks) =>
          resolve({
            status: response.statusCode,
            headers: response.headers,
            body: Buffer.concat(chunks).toString(),
            bytes: Buffer.concat(chunks),
          }),
        reject,
      );
    })
      .on('error', reject)
      .end(body);
  });
}

/** Serves on loopback until the test ends, and returns `ask` for that port. */
export async function serve(t, listener, serverOptions = {}) {
  const server = createServer(serverOptions, listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  const { port } = server.address();
  return Object.assign((path, options) => ask(port, path, options), { port });
}

/** Waits for something that must happen soon. */
export async function eventually(holds, what) {
  for (let tries = 0; tries < 1200; tries++) {
    if (await holds()) return;
    await sleep(25);
  }
  throw new Error(`never happened: ${what()}`);
}

/** Runs a server program with a free port in PORT, and for `$PORT` in its arguments, until the test ends, and returns `ask` for it. */
export async function launch(t, command, args, cwd) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));

  const env = {
    ...process.env,
    PORT: String(port),
    DENO_NO_UPDATE_CHECK: '1',
    DO_NOT_TRACK: '1',
    NEXT_TELEMETRY_DISABLED: '1',
  };
  const child = spawn(
    command,
    args.map((arg) => arg.replace('$PORT', port)),
    { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] },
  );
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  t.after(() => child.kill('SIGKILL'));
  await eventually(
    () => {
      if (child.exitCode !== null) throw new Error(`${args.join(' ')} exited: ${output}`);
      return ask(port, '/').catch(() => false);
    },
    () => `a server from ${args.join(' ')}: ${output}`,
  );
  return Object.assign((path, options) => ask(port, path, options), { port, output: () => output });
}
