import { HttpError } from 'urls-sugar/http';
import type { Views } from '../types.js';

const titles = new Map<number, string>();
let lastPk = 0;

async function titleIn(request: Request): Promise<string> {
  const body: unknown = await request.json().catch(() => undefined);
  if (typeof body === 'object' && body !== null && 'title' in body && typeof body.title === 'string') return body.title;
  throw new HttpError(400, 'Send a JSON object with a title.');
}

export const books: Views['books'] = {
  list: (_request, { reverse }) =>
    Response.json(Array.from(titles, ([pk, title]) => ({ title, url: reverse('books:book', { pk }) }))),

  async add(request, { reverse }) {
    const title = await titleIn(request);
    const pk = ++lastPk;
    titles.set(pk, title);
    return Response.json({ title }, { status: 201, headers: { Location: reverse('books:book', { pk }) } });
  },

  show(_request, { kwargs }) {
    if (!titles.has(kwargs.pk)) throw new HttpError(404, 'There is no such book.');
    return Response.json({ title: titles.get(kwargs.pk) });
  },

  remove(_request, { kwargs }) {
    if (!titles.delete(kwargs.pk)) throw new HttpError(404, 'There is no such book.');
    return new Response(null, { status: 204 });
  },
};
