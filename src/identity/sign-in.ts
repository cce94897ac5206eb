import * as oauth from 'oauth4webapi';
import { userError } from '../core/errors.js';
import type { OidcConfig, SignInConfig } from '../platform/config.js';
import { createTokenVerifier, discover, explainProviderFault, PROVIDER_TIMEOUT_MS } from './oidc.js';

// The console's sign-in: the authorization code flow with PKCE. The server talks to the provider, so the provider needs
// no CORS and a client secret stays here. The browser keeps the attempt, so any server can finish it.

export interface Attempt {
  redirectUri: string;
  state: string;
  nonce: string;
  codeVerifier: string;
}

export interface Tokens {
  accessToken: string;
  expiresInSeconds: number;
  refreshToken?: string;
}

async function explainRefusal(error: unknown): Promise<never> {
  const refuse = (reason: string) =>
    userError('UNAUTHENTICATED', `The identity provider refused the sign-in: ${reason}.`);
  if (error instanceof oauth.AuthorizationResponseError || error instanceof oauth.ResponseBodyError) {
    throw refuse(error.error_description ?? error.error);
  }
  if (error instanceof oauth.WWWAuthenticateChallengeError) {
    await error.response.body?.cancel();
    throw refuse('check WINDLASS_OIDC_CLIENT_ID and WINDLASS_OIDC_CLIENT_SECRET');
  }
  if (!(error instanceof oauth.OperationProcessingError)) return explainProviderFault(error);
  if (error.code === oauth.RESPONSE_IS_NOT_CONFORM || error.code === oauth.RESPONSE_IS_NOT_JSON) {
    return explainProviderFault(error);
  }
  throw userError('UNAUTHENTICATED', `The answer does not fit this sign-in: ${error.message}. Start again.`);
}

export function createSignIn(
  oidc: OidcConfig,
  { clientId, clientSecret, scope, parameters }: SignInConfig,
  now: () => Date,
) {
  const client = { client_id: clientId };
  const verifyToken = createTokenVerifier(oidc);
  const extras = new URLSearchParams(parameters);
  const options = {
    signal: () => AbortSignal.timeout(PROVIDER_TIMEOUT_MS),
    // The settings allow plain HTTP on loopback only.
    [oauth.allowInsecureRequests]: oidc.issuer.startsWith('http:'),
    additionalParameters: [...extras].filter(([name]) => name === 'resource'),
  };
  let provider: oauth.AuthorizationServer | undefined;

  function credentialsFor({ token_endpoint_auth_methods_supported: methods }: oauth.AuthorizationServer) {
    if (!clientSecret) return oauth.None();
    return (methods?.includes('client_secret_post') ? oauth.ClientSecretPost : oauth.ClientSecretBasic)(clientSecret);
  }

  async function withProvider<Result>(work: (provider: oauth.AuthorizationServer) => Promise<Result>) {
    provider ??= await discover(oidc.issuer).catch(explainProviderFault);
    return work(provider).catch(explainRefusal);
  }

  /** Checked here, so that a token which the API would refuse is explained and does not just lead back to the sign-in. */
  async function accept({ access_token, refresh_token }: oauth.TokenEndpointResponse): Promise<Tokens> {
    if (access_token.split('.').length !== 3) {
      throw userError(
        'UNAUTHENTICATED',
        `The identity provider gave an access token that is no signed JWT. Ask it for one for "${oidc.audience}" with WINDLASS_OIDC_SCOPE or WINDLASS_OIDC_SIGN_IN_PARAMETERS.`,
      );
    }
    const { expiresAt } = await verifyToken(access_token, now());
    const expiresInSeconds = (expiresAt.getTime() - now().getTime()) / 1000;
    return { accessToken: access_token, expiresInSeconds, refreshToken: refresh_token };
  }

  return {
    start: (redirectUri: string) =>
      withProvider(async ({ authorization_endpoint }) => {
        const [state, nonce] = [oauth.generateRandomState(), oauth.generateRandomNonce()];
        const attempt: Attempt = { redirectUri, state, nonce, codeVerifier: oauth.generateRandomCodeVerifier() };
        const url = new URL(authorization_endpoint!);
        const query = {
          ...Object.fromEntries(extras),
          ...{ client_id: clientId, response_type: 'code', redirect_uri: redirectUri, scope, state, nonce },
          code_challenge: await oauth.calculatePKCECodeChallenge(attempt.codeVerifier),
          code_challenge_method: 'S256',
        };
        for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
        return { url: url.href, attempt };
      }),

    /** `answer` is the query with which the provider sent the browser back. */
    finish: ({ redirectUri, state, nonce, codeVerifier }: Attempt, answer: string) =>
      withProvider(async (provider) => {
        const code = oauth.validateAuthResponse(provider, client, new URLSearchParams(answer), state);
        const request = [provider, client, credentialsFor(provider), code, redirectUri, codeVerifier] as const;
        const response = await oauth.authorizationCodeGrantRequest(...request, options);
        return accept(
          await oauth.processAuthorizationCodeResponse(provider, client, response, { expectedNonce: nonce }),
        );
      }),

    renew: (refreshToken: string) =>
      withProvider(async (provider) => {
        const response = await oauth.refreshTokenGrantRequest(
          provider,
          client,
          credentialsFor(provider),
          refreshToken,
          options,
        );
        return accept(await oauth.processRefreshTokenResponse(provider, client, response));
      }),

    revoke: (refreshToken: string) =>
      withProvider(async (provider) => {
        if (!provider.revocation_endpoint) return;
        const response = await oauth.revocationRequest(
          provider,
          client,
          credentialsFor(provider),
          refreshToken,
          options,
        );
        await oauth.processRevocationResponse(response);
      }),
  };
}
