import { toFetchHandler } from 'urls-sugar/http';
import { auth } from './auth.js';
import { books } from './books/views.js';
import { errors } from './errors.js';
import { members } from './members/views.js';
import type { Views } from './types.js';
import { router } from './urls.js';

const views: Views = { auth, books, errors, members };

/** Give this to Bun, Deno, a Worker or `@hono/node-server`. */
export const handler = toFetchHandler(router, { views });
