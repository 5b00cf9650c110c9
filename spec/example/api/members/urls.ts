import { path } from 'urls-sugar';
import { byMethod } from 'urls-sugar/http';

export const appName = 'members';
export const urlpatterns = [
  path('count/', byMethod({ GET: 'members.count' }), { name: 'count', meta: { isPublic: true } }),
  path('me/', byMethod({ GET: 'members.me' }), { name: 'me' }),
];
