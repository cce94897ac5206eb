import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import { userError } from '../core/errors.js';
import type { OidcConfig } from '../platform/config.js';
import { logger } from '../platform/logger.js';

const PROVIDER_TIMEOUT_MS = 5_000;
const CLOCK_TOLERANCE_SECONDS = 5;

/** Errors of jose that blame the provider's key set and not the token. */
const PROVIDER_FAULTS = [errors.JOSEError.code, errors.JWKSTimeout.code, errors.JWKSInvalid.code];

export interface Person {
  subject: string;
  name: string;
  groups: string[];
  expiresAt: Date;
}

async function discoverKeysUrl(issuer: string): Promise<string> {
  const response = await fetch(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`, {
    signal: AbortSignal.timeout(PROVIDER_TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`OIDC discovery answered ${response.status}.`);
  const found = (await response.json()) as { issuer: string; jwks_uri: string };
  if (found.issuer !== issuer) throw new Error(`The provider calls itself ${found.issuer}, not ${issuer}.`);
  return found.jwks_uri;
}

function isText(claim: unknown): claim is string {
  return typeof claim === 'string' && claim !== '' && !claim.includes('\0');
}

function personOf(claims: JWTPayload, groupsClaim: string): Person {
  if (!isText(claims.sub)) throw userError('UNAUTHENTICATED', 'The token names no subject.');
  return {
    subject: claims.sub,
    name: [claims.name, claims.preferred_username, claims.email].find(isText) ?? claims.sub,
    groups: [claims[groupsClaim]].flat().filter(isText),
    expiresAt: new Date(claims.exp! * 1000),
  };
}

/** Checks a token's signature, issuer, audience and expiry. The provider is first asked when a token arrives. */
export function createTokenVerifier({ issuer, audience, jwksUrl, groupsClaim }: OidcConfig) {
  let keySet: JWTVerifyGetKey | undefined;
  const findKey: JWTVerifyGetKey = async (header, token) => {
    keySet ??= createRemoteJWKSet(new URL(jwksUrl ?? (await discoverKeysUrl(issuer))), {
      timeoutDuration: PROVIDER_TIMEOUT_MS,
    });
    return keySet(header, token);
  };

  return async (token: string, now: Date): Promise<Person> => {
    const { payload } = await jwtVerify(token, findKey, {
      issuer,
      audience,
      requiredClaims: ['sub', 'exp'],
      currentDate: now,
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    }).catch((err: unknown) => {
      if (err instanceof errors.JOSEError && !PROVIDER_FAULTS.includes(err.code)) {
        throw userError('UNAUTHENTICATED', `The token was refused: ${err.message}.`);
      }
      logger.error({ err }, 'Cannot get the keys of the identity provider');
      throw userError('UNAVAILABLE', 'The identity provider cannot be reached; try again later.');
    });
    return personOf(payload, groupsClaim);
  };
}
