import { HttpError } from 'urls-sugar/http';
import type { Views } from './types.js';

export const errors: Views['errors'] = {
  // Only the message of an `HttpError` is meant for the client. Any other may tell how the server works.
  asJson: (_request, { error, status }) =>
    Response.json({ error: error instanceof HttpError ? error.message : 'Something went wrong.' }, { status }),
};
