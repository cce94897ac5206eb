import { userError, type UserError } from '../../core/errors.js';

export function damagedReply(cause: string): UserError {
  return userError('INVALID_INPUT', `The reply is damaged or cut short (${cause}). Fetch it again.`);
}
