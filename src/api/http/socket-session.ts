import { isDeepStrictEqual } from 'node:util';
import { CloseCode } from 'graphql-ws';
import type { WebSocket } from 'ws';
import { ACCESS_CHANGED, ExpiredTokenError } from '../../identity/index.js';
import type { Store } from '../../platform/store.js';
import { problemOf } from './errors.js';
import type { Gate } from './gate.js';

const EXPIRY_CHECK_MS = 1_000;
const TRY_AGAIN_LATER = 1013;

export interface SocketSession {
  authorization: string | undefined;
  /** Waits for any check under way, and says whether the socket may still be sent data. */
  isValid(): Promise<boolean>;
}

/** Authenticates a socket, and closes it when its key expires or is revoked, or its roles change. */
export function startSession(socket: WebSocket, authorization: string | undefined, gate: Gate, store: Store) {
  let identity: Awaited<ReturnType<Gate['authenticate']>> | undefined;
  let checks = Promise.resolve();

  async function check(): Promise<void> {
    try {
      const current = await gate.authenticate(authorization);
      identity ??= current;
      // Clients reconnect after this code, with fresh parameters, and their subscriptions are authorized afresh.
      if (!isDeepStrictEqual(current.actor.grants, identity.actor.grants))
        socket.close(CloseCode.Forbidden, 'FORBIDDEN');
    } catch (error) {
      if (error instanceof ExpiredTokenError) return socket.close(CloseCode.Forbidden, 'TOKEN_EXPIRED');
      const { code } = problemOf(error);
      socket.close(code === 'UNAUTHENTICATED' ? CloseCode.Unauthorized : TRY_AGAIN_LATER, code);
    }
  }

  const queueCheck = () => void (checks = checks.then(check));
  const stopListening = store.notifications.on(ACCESS_CHANGED, queueCheck);
  const expiryTimer = setInterval(() => {
    if (identity?.expiresAt && identity.expiresAt <= store.now()) queueCheck();
  }, EXPIRY_CHECK_MS);
  socket.once('close', () => {
    stopListening();
    clearInterval(expiryTimer);
  });
  queueCheck();
  return { authorization, isValid: () => checks.then(() => socket.readyState === socket.OPEN) } satisfies SocketSession;
}
