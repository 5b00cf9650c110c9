import type { FetchViews } from 'urls-sugar/http';
import type { Member } from './members/store.js';
import type { router } from './urls.js';

/** One member for each string in the table, with that route's kwargs and links. */
export type Views = FetchViews<typeof router>;

declare module 'urls-sugar' {
  interface Meta {
    isPublic: boolean;
  }
}

declare module 'urls-sugar/http' {
  interface State {
    member?: Member | undefined;
  }
}
