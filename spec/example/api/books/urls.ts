import { path } from 'urls-sugar';
import { byMethod } from 'urls-sugar/http';

export const appName = 'books';
export const urlpatterns = [
  path('', byMethod({ GET: 'books.list', POST: 'books.add' }), { name: 'list' }),
  path('<int:pk>/', byMethod({ GET: 'books.show', DELETE: ['auth.admin', 'books.remove'] }), { name: 'book' }),
];
