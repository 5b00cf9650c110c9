import { urlHelper } from 'urls-sugar';
import { byMethod, HttpError } from 'urls-sugar/http';
import { linksModule } from 'urls-sugar/links';
import { render } from './render.js';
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

/** @type {import('urls-sugar/node').NodeView} */
const page = (_req, res, context) => {
  const { name = '', kwargs, args, route, reverse, state } = context;
  const { pattern, namespace, language } = route;
  const links = LINKS.map((link) => ({ href: reverse(...link), call: callText(link) }));
  const match = { pattern, kwargs, args, namespace, language, state };
  res.setHeader('Content-Type', 'text/html; charset=utf-8');
  res.end(render('page.ejs', { name, match, links, url: urlHelper(context) }));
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
