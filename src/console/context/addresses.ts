import { useMemo } from 'react';
import { navigate, useSearch } from 'wouter/use-browser-location';

type Parameters = Record<string, string | number | null | undefined>;

/** A key may hold slashes, percent signs or only dots, all of which browsers and proxies rewrite. So `~` escapes. */
function toSegment(key: string): string {
  return encodeURIComponent(key).replaceAll('~', '%7E').replace(/^\./, '%2E').replaceAll('%', '~');
}

export function fromSegment(segment: string): string {
  try {
    return decodeURIComponent(segment.replaceAll('~', '%'));
  } catch {
    return segment;
  }
}

export function withParameters(path: string, parameters: Parameters): string {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== '');
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return search ? `${path}?${search}` : path;
}

export const portfolioPath = (...keys: string[]) => `/portfolios/${keys.map(toSegment).join('/')}`;

/** The view's filters and choices, which live in its address. A change goes back to the first page of a list. */
export function useParameters() {
  const search = useSearch();
  const parameters: Partial<Record<string, string>> = useMemo(
    () => Object.fromEntries(new URLSearchParams(search)),
    [search],
  );
  const addressWith = (changes: Parameters) =>
    withParameters(location.pathname, { ...parameters, after: null, ...changes });
  return {
    parameters,
    addressWith,
    change: (changes: Parameters) => navigate(addressWith(changes), { replace: true }),
  };
}
