import { byMethod, HttpError } from 'urls-sugar/http';
import { linksModule } from 'urls-sugar/links';
import { router } from './urls.js';

/** @typedef {[name: string, values?: object, options?: import('urls-sugar').ReverseOptions]} Link */

/** @type {Link[]} */
export const LINKS = [
  ['home'],
  ['docs', { languages: ['it', 'en'] }],
  ['search', { author: 'ada' }],
  ['report', { id: '075194d3-6885-417e-a8a8-6c931e272f00', format: 'csv' }],
  ['wiki', { title: 'Café/<b>Menu</b>' }],
  ['blog:index', { page: 1 }],
  ['blog:index', { page: 2 }],
  ['diary:post', { slug: 'hello' }],
  ['archive', [2024]],
  ['account'],
  ['about', {}, { language: 'it' }],
];

/** @param {Link} link */
export const callText = (link) => `reverse(${link.map((each) => JSON.stringify(each)).join(', ')})`;

/** @param {string} text */
const escape = (text) => text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

/** @type {import('urls-sugar/node').NodeView} */
const page = (_req, res, { name = '', kwargs, args, route, reverse, state }) => {
  const { pattern, namespace, language } = route;
  const links = LINKS.map((link) => {
    const href = escape(reverse(...link));
    return `<li><a href="${href}">${href}</a><code>${escape(callText(link))}</code></li>`;
  });
  res.setHeader('Content-Type', 'text/html; charset=utf-8');
  res.end(`<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(name)} · urls-sugar</title>
<link rel="stylesheet" href="${escape(reverse('static', { path: 'site.css' }))}">
<h1>${escape(name)}</h1>
<h2>The match</h2>
<pre>${escape(JSON.stringify({ pattern, kwargs, args, namespace, language, state }, null, 2))}</pre>
<h2>Links, from reverse</h2>
<ul>${links.join('\n')}</ul>
<h2>A link, from the browser's module</h2>
<p><label>A title in the wiki <input value="Café/Menu"></label> <a id="written"></a></p>
<script type="module" src="${escape(reverse('static', { path: 'site.js' }))}"></script>
`);
};

// A site with a bundler would run `urls-sugar links` instead.
const browserModule = linksModule(router, { except: ['account'] });

/** @type {import('urls-sugar/node').NodeViews<typeof router>} */
export const views = {
  home: byMethod({ GET: page }),
  page,
  links: (_req, res) => res.setHeader('Content-Type', 'text/javascript').end(browserModule),
  archive: { year: page },
  account: {
    home: page,
    // Any name and password will do.
    signedIn(req, _res, next, { state }) {
      const [, credentials = ''] = /^Basic (.*)/.exec(req.headers.authorization ?? '') ?? [];
      const [user] = Buffer.from(credentials, 'base64').toString().split(':');
      if (!user) throw new HttpError(401, undefined, { headers: { 'WWW-Authenticate': 'Basic realm="any name"' } });
      Object.assign(state, { user });
      next();
    },
  },
};
