// Times the command `templates` on many ordinary files, and each scanner on texts that are made to hurt.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Progress } from '#dist/bench/measure.js';
import { templates } from '#dist/cli/templates.js';
import { ENGINES } from '#dist/templates/engines.js';
import { createRouter, path, type Entry } from 'urls-sugar';

export interface TemplateTime {
  readonly title: string;
  readonly megabytes: number;
  readonly links: number;
  readonly seconds: number;
}

const ROUTE_COUNT = 1000;
const TEXT =
  '<p class="lead">Some text that is here to be read, with no code in it, as most of a page is.</p>\n'.repeat(3);

/** About a line of code and one link, in each engine. */
const SNIPPETS: Readonly<Record<string, (name: string) => string>> = {
  nunjucks: (name) =>
    `{% if item.title %}<a href="{{ url("${name}", pk=item.pk) }}">{{ item.title | upper }}</a>{% endif %}`,
  handlebars: (name) => `{{#if item.title}}<a href="{{url "${name}" pk=item.pk}}">{{upper item.title}}</a>{{/if}}`,
  ejs: (name) => `<% if (item.title) { %><a href="<%= url('${name}', { pk: item.pk }) %>"><%= item.title %></a><% } %>`,
  eta: (name) => `<% if (it.title) { %><a href="<%= it.url('${name}', { pk: it.pk }) %>"><%= it.title %></a><% } %>`,
  liquid: (name) =>
    `{% if item.title %}<a href="{{ "${name}" | url: pk: item.pk }}">{{ item.title | upcase }}</a>{% endif %}`,
  pug: (name) => `if item.title\n  a.link(href=url('${name}', { pk: item.pk }))= item.title`,
};

/** Each is repeated to fill a file, once inside a tag of each engine and once outside. */
const HOSTILE = [
  '(',
  '{',
  '[',
  '/[',
  '"',
  '`${',
  '\\',
  ' ',
  '\n ',
  '#[a ',
  '{{',
  '{% ',
  '<%',
  '|',
  ',',
  'a.',
  '{a:1,...b,',
  'url("r1",',
  'url=>',
];
const TAGS: Readonly<Record<string, readonly [string, string]>> = {
  nunjucks: ['{{ ', ' }}'],
  handlebars: ['{{a ', ' }}'],
  ejs: ['<%= ', ' %>'],
  eta: ['<%= ', ' %>'],
  liquid: ['{% liquid echo ', ' %}'],
  pug: ['a(b=', ')'],
};

export function measureTemplates(progress: Progress): TemplateTime[] {
  const entries = Array.from({ length: ROUTE_COUNT }, (_, at): Entry =>
    path(`r${at}/<int:pk>/`, 'view', { name: `r${at}` }),
  );
  const loaded = { file: 'urls.js', router: createRouter(entries), buildMs: null };
  const timeOf = (title: string, files: readonly (readonly [string, string])[]): TemplateTime => {
    const folder = mkdtempSync(join(tmpdir(), 'urls-sugar-'));
    try {
      for (const [name, text] of files) writeFileSync(join(folder, name), text);
      const start = performance.now();
      const { links } = templates(loaded, [folder], {}).json as { links: number };
      const megabytes = files.reduce((sum, [, text]) => sum + text.length, 0) / 1e6;
      return { title, megabytes, links, seconds: (performance.now() - start) / 1000 };
    } finally {
      rmSync(folder, { recursive: true });
    }
  };

  progress('2,000 files');
  let count = 0;
  const ordinary = Array.from({ length: 2000 }, (_, at): [string, string] => {
    const { name, extensions } = ENGINES[at % ENGINES.length];
    let text = '';
    while (text.length < 10_000) text += `${TEXT}${SNIPPETS[name](`r${count++ % ROUTE_COUNT}`)}\n`;
    return [at + extensions[0], text];
  });
  const slowestAt = (size: number): TemplateTime => {
    progress(`hostile files of ${size} characters`);
    const times = ENGINES.flatMap(({ name, extensions }) =>
      HOSTILE.flatMap((unit) => {
        const text = unit.repeat(size / unit.length);
        return [text, TAGS[name].join(text)].map((each) =>
          timeOf('the slowest hostile file', [[`a${extensions[0]}`, each]]),
        );
      }),
    );
    return times.toSorted((a, b) => b.seconds - a.seconds)[0];
  };
  return [timeOf('2,000 templates of 10 kB, in six engines', ordinary), slowestAt(30_000), slowestAt(300_000)];
}
