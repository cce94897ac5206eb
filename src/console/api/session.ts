import { useSyncExternalStore } from 'react';
import { accessToken, finishSignIn, forgetToken, isBackFromProvider } from './provider.js';

const STORAGE_NAME = 'windlass.key';
/** Begins what stands for the key of someone whose token comes from the provider, and changes as it is renewed. */
const PERSON = 'person ';

interface Session {
  key: string | null;
  /** Why the last session ended or did not begin. */
  refusal?: string;
}

let session: Session = { key: localStorage.getItem(STORAGE_NAME) };
const listeners = new Set<() => void>();
const isPerson = (key: string | null) => key?.startsWith(PERSON);

function setSession(key: string | null, refusal?: string) {
  if (key === null) localStorage.removeItem(STORAGE_NAME);
  else localStorage.setItem(STORAGE_NAME, key);
  if (!isPerson(key)) forgetToken();
  session = { key, refusal };
  listeners.forEach((listener) => listener());
}

export const signOut = () => setSession(null);

/** `reason` is the server's, which for a token names what to put right. */
export function refuseKey(reason = '') {
  if (isPerson(session.key)) setSession(null, `Your session has ended. ${reason} Sign in again.`);
  else if (session.key?.includes('.')) setSession(null, reason);
  else if (session.key !== null || !reason)
    setSession(null, 'That key is unknown, has expired or was revoked. Sign in with another.');
}

/** A key that no HTTP header can carry is refused here. */
export const signIn = (key: string) => (/^[!-~]+$/.test(key) ? setSession(key) : refuseKey());
export const authorization = async () => `Bearer ${isPerson(session.key) ? await accessToken() : session.key}`;

export function onSessionChange(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const useSession = () => useSyncExternalStore(onSessionChange, () => session);

function takeKeyFromAddress() {
  const key = new URLSearchParams(location.hash.slice(1)).get('key');
  if (!key) return;
  history.replaceState(null, '', location.pathname + location.search);
  signIn(key);
}

/** Follows sign-in links and the provider's answer, and signs in and out with the other tabs. */
export async function watchForKeys() {
  takeKeyFromAddress();
  addEventListener('hashchange', takeKeyFromAddress);
  addEventListener('storage', (event) => event.key === STORAGE_NAME && setSession(localStorage.getItem(STORAGE_NAME)));
  if (!isBackFromProvider()) return;
  await finishSignIn().then(
    () => setSession(`${PERSON}${Date.now()}`),
    (error: Error) => session.key ?? setSession(null, error.message),
  );
}
