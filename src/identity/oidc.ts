import { createRemoteJWKSet, decodeJwt, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';
import type { AuthorizationServer } from 'oauth4webapi';
import { UserError, userError } from '../core/errors.js';
import type { OidcConfig } from '../platform/config.js';
import { logger } from '../platform/logger.js';
import { personOf, type Person } from './claims.js';
import { ExpiredTokenError } from './expired-token.js';

export const PROVIDER_TIMEOUT_MS = 5_000;
const CLOCK_TOLERANCE_SECONDS = 5;

/** Errors of jose that blame the provider's key set and not the token. */
const PROVIDER_FAULTS = [errors.JOSEError.code, errors.JWKSTimeout.code, errors.JWKSInvalid.code];

const quoted = (claim: unknown) => JSON.stringify(claim ?? null).slice(0, 300);

export async function discover(issuer: string): Promise<AuthorizationServer> {
  const response = await fetch(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`, {
    signal: AbortSignal.timeout(PROVIDER_TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`OIDC discovery answered ${response.status}.`);
  const found = (await response.json()) as AuthorizationServer;
  if (found.issuer === issuer) return found;
  const message = `The identity provider calls itself ${quoted(found.issuer)}, but WINDLASS_OIDC_ISSUER is "${issuer}". The two must be the same.`;
  logger.error(message);
  throw userError('UNAVAILABLE', message);
}

export function explainProviderFault(err: unknown): never {
  if (err instanceof UserError) throw err;
  logger.error({ err }, 'Cannot reach the identity provider');
  throw userError('UNAVAILABLE', 'The identity provider cannot be reached; try again later.');
}

/** Checks a token's signature, issuer, audience, type and expiry. The provider is first asked when a token arrives. */
export function createTokenVerifier({ issuer, audience, jwksUrl, groupsClaims }: OidcConfig) {
  let keySet: JWTVerifyGetKey | undefined;
  const findKey: JWTVerifyGetKey = async (header, token) => {
    keySet ??= createRemoteJWKSet(new URL(jwksUrl ?? (await discover(issuer)).jwks_uri!), {
      timeoutDuration: PROVIDER_TIMEOUT_MS,
    });
    return keySet(header, token);
  };

  async function verify(token: string, currentDate: Date): Promise<Person> {
    // Before the signature, since another issuer's token would fail there for a reason that says nothing.
    const { iss } = decodeJwt(token);
    if (iss !== issuer) {
      const message = `The token's issuer is ${quoted(iss)}, but WINDLASS_OIDC_ISSUER is "${issuer}". The two must be the same.`;
      throw userError('UNAUTHENTICATED', message);
    }
    const checks = { issuer, audience, requiredClaims: ['sub', 'exp'], clockTolerance: CLOCK_TOLERANCE_SECONDS };
    const { protectedHeader, payload } = await jwtVerify(token, findKey, { ...checks, currentDate });
    const person = personOf(protectedHeader, payload, groupsClaims);
    if (person.expiresAt <= currentDate) throw new ExpiredTokenError();
    return person;
  }

  return (token: string, now: Date) =>
    verify(token, now).catch((err: unknown) => {
      if (err instanceof errors.JWTExpired) throw new ExpiredTokenError();
      if (err instanceof errors.JWTClaimValidationFailed && err.claim === 'aud') {
        const message = `The token's audience is ${quoted(err.payload.aud)}, but WINDLASS_OIDC_AUDIENCE is "${audience}".`;
        throw userError('UNAUTHENTICATED', message);
      }
      if (!(err instanceof errors.JOSEError) || PROVIDER_FAULTS.includes(err.code)) return explainProviderFault(err);
      throw userError('UNAUTHENTICATED', `The token was refused: ${err.message}.`);
    });
}
