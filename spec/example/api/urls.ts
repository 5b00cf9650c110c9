// The whole table. It names views with strings, so it imports no server code.
import { createRouter, include, path } from 'urls-sugar';
import * as books from './books/urls.js';
import * as members from './members/urls.js';

const api = [path('books/', include(books)), path('members/', include(members))];

// The guard encloses everything, so a new route is closed until its `meta` says that it is public.
export const router = createRouter([
  path('api/', include(api), { use: ['auth.signedIn'], errorView: 'errors.asJson' }),
]);
