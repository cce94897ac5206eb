import { useSyncExternalStore } from 'react';

const STORAGE_NAME = 'windlass.key';

interface Session {
  key: string | null;
  /** The server refused the last key. */
  refused: boolean;
}

let session: Session = { key: localStorage.getItem(STORAGE_NAME), refused: false };
const listeners = new Set<() => void>();

function setSession(key: string | null, refused = false) {
  if (key === null) localStorage.removeItem(STORAGE_NAME);
  else localStorage.setItem(STORAGE_NAME, key);
  session = { key, refused };
  listeners.forEach((listener) => listener());
}

export const signOut = () => setSession(null);
export const refuseKey = () => setSession(null, true);
/** A key that no HTTP header can carry is refused here. */
export const signIn = (key: string) => (/^[!-~]+$/.test(key) ? setSession(key) : refuseKey());
export const authorization = () => `Bearer ${session.key}`;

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

/** Follows sign-in links, and signs in and out with the other tabs. */
export function watchForKeys() {
  takeKeyFromAddress();
  addEventListener('hashchange', takeKeyFromAddress);
  addEventListener('storage', (event) => event.key === STORAGE_NAME && setSession(localStorage.getItem(STORAGE_NAME)));
}
