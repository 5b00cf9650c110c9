export interface Member {
  readonly name: string;
  readonly isAdmin: boolean;
}

/** A real API would keep these in its database. */
export const membersByToken = new Map<string, Member>([
  ['admin-token', { name: 'admin', isAdmin: true }],
  ['reader-token', { name: 'reader', isAdmin: false }],
]);
