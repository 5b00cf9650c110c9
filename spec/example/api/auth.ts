import { HttpError } from 'urls-sugar/http';
import { membersByToken } from './members/store.js';
import type { Views } from './types.js';

export const auth: Views['auth'] = {
  signedIn(request, next, { route, state }) {
    const token = /^Bearer (.+)$/.exec(request.headers.get('authorization') ?? '')?.[1];
    state.member = token === undefined ? undefined : membersByToken.get(token);
    if (state.member || route?.meta?.isPublic) return next();
    return next(new HttpError(401, 'Send a bearer token.', { headers: { 'WWW-Authenticate': 'Bearer' } }));
  },

  admin: (_request, next, { state }) => next(state.member?.isAdmin ? undefined : new HttpError(403)),
};
