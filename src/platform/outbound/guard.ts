import { userError } from '../../core/errors.js';
import { readConfig } from '../config.js';

/** The address, if Windlass may call it. No message repeats more of it than its host, since it may hold a secret. */
export function allowedUrl(address: string, field?: string, hosts = readConfig().outboundHosts): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const refuse = (message: string) => userError('INVALID_INPUT', field ? `${field}: ${message}` : message, field);
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw refuse('The address must begin with https:// or http:// and name a host.');
  }
  if (url.username || url.password) throw refuse('The address must not hold a user name or password.');
  if (!hosts.includes(url.hostname)) {
    throw refuse(`Windlass may not call ${url.hostname}. Ask its operator to add that to WINDLASS_OUTBOUND_HOSTS.`);
  }
  return url;
}

/** Where a redirect leads, if Windlass may follow it. */
export function allowedRedirect(from: URL, location: string, hosts?: string[]): URL {
  const next = allowedUrl(new URL(location, from).href, 'redirect', hosts);
  if (from.protocol === 'http:' || next.protocol === 'https:') return next;
  throw userError('INVALID_STATE', `${from.host} redirects from HTTPS to plain HTTP, which is refused.`);
}
