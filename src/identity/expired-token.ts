import { UserError } from '../core/errors.js';

/** Unlike other refusals this one is routine: the client gets a new token from its provider and comes back. */
export class ExpiredTokenError extends UserError {
  constructor() {
    super([{ code: 'UNAUTHENTICATED', message: 'The token has expired.' }]);
  }
}
