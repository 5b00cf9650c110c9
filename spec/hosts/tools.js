// The recipe for logs, metrics and traces, with the real packages.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, launch } from '../support/http.js';
import { hostProject } from './project.js';

const TRACED_SERVER = `import { createRequire } from 'node:module';
  import { registerInstrumentations } from '@opentelemetry/instrumentation';
  import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
  import { InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
  import { NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
  import { register } from 'prom-client';
  import { createRouter, path, url } from 'urls-sugar';
  import { toNodeHandler } from 'urls-sugar/node';
  import { labelRoutes, logger } from './route-labels.js';

  const exporter = new InMemorySpanExporter();
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
  registerInstrumentations({ instrumentations: [new HttpInstrumentation()] });
  const require = createRequire(import.meta.url);
  require('node:http');

  const router = createRouter([
    url('', (req, res, { pass }) => pass()),
    path('reset/<token>', async (req, res) => res.end(await 'reset')),
    path('broken/<int:pk>', () => Promise.reject(new Error())),
  ]);
  const spans = () => exporter.getFinishedSpans().map(({ name, attributes }) => [name, attributes['http.route']]);
  require('express')()
    .get('/seen', async (req, res) => res.json({ spans: spans(), metrics: await register.metrics() }))
    .use(logger)
    .use('/site', toNodeHandler(router, { use: [labelRoutes('/site')], handler500: (req, res) => res.end(), onError() {} }))
    .listen(process.env.PORT, '127.0.0.1');`;

test('the recipe for labels gives OpenTelemetry, pino and prom-client the row that answered', async (t) => {
  const ask = await launch(t, process.execPath, ['server.js'], hostProject(t, { 'server.js': TRACED_SERVER }));
  for (const target of ['/SITE/reset/AbC', '/site/broken/1', '/site/nothing']) await ask(target);
  const labels = ['/site/reset/<token>', '/site/broken/<pk>'];
  const lines = () =>
    ask
      .output()
      .split('\n')
      .filter((line) => /"url":"\/site/i.test(line));
  await eventually(() => lines().length === 3, ask.output);
  assert.deepEqual(
    lines().map((line) => JSON.parse(line).route),
    [...labels, undefined],
  );

  const { spans, metrics } = JSON.parse((await ask('/seen')).body);
  assert.deepEqual(
    spans.filter(([name]) => name !== 'GET'),
    labels.map((label) => [`GET ${label}`, label]),
  );
  assert.deepEqual(metrics.match(/(?<=_count\{).*(?=\} 1)/g), [
    'method="GET",route="/site/reset/<token>",status="200"',
    'method="GET",route="/site/broken/<pk>",status="500"',
    'method="GET",route="none",status="404"',
  ]);
});
