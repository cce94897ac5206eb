// What the server remarked on changes that it accepted. It outlasts the form, and the move to the next view.
import { useSyncExternalStore } from 'react';

let warnings: readonly string[] = [];
const listeners = new Set<() => void>();

function show(next: readonly string[]) {
  warnings = next;
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const addWarnings = (added: readonly string[]) => show([...new Set([...warnings, ...added])]);
export const dismissWarnings = () => show([]);
export const useLastWarnings = () => useSyncExternalStore(subscribe, () => warnings);
