import type { Views } from '../types.js';
import { membersByToken } from './store.js';

export const members: Views['members'] = {
  count: () => Response.json({ count: membersByToken.size }),
  me: (_request, { state }) => Response.json(state.member),
};
