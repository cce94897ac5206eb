import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';

export const AUDIENCE = 'https://windlass.example';
export const CLIENT = { client_id: 'console', client_secret: 'a secret of the test' };

// The library's own page loads a font from another host.
const LOGIN_PAGE = `<!doctype html><link rel="icon" href="data:,"><form method="post"><label>Login <input name="login"></label>
  <button>Continue</button> <button name="cancel" value="yes">Cancel</button></form>`;

async function interact(provider, request, response) {
  if (request.method === 'GET') return response.writeHead(200, { 'content-type': 'text/html' }).end(LOGIN_PAGE);
  const form = new URLSearchParams(await text(request));
  const accountId = form.get('login');
  const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
  grant.addOIDCScope('openid profile');
  const result = form.has('cancel')
    ? { error: 'access_denied', error_description: 'The user cancelled' }
    : { login: { accountId }, consent: { grantId: await grant.save() } };
  return provider.interactionFinished(request, response, result);
}

/** The oidc-provider library on loopback. It insists on PKCE, and ends a session whose refresh token is used twice. */
export async function listenAsProvider() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const jwks = { keys: [await exportJWK(privateKey)] };

  /** `accounts` has the claims of each login. */
  function register(redirectUri, accounts) {
    const provider = new Provider(issuer, {
      jwks,
      clients: [{ ...CLIENT, redirect_uris: [redirectUri], grant_types: ['authorization_code', 'refresh_token'] }],
      cookies: { keys: ['of the test'] },
      claims: { openid: ['sub'], profile: ['name'] },
      ttl: { AccessToken: 600, IdToken: 600, RefreshToken: 3600, Grant: 3600, Interaction: 600, Session: 3600 },
      pkce: { required: () => true },
      issueRefreshToken: () => true,
      rotateRefreshToken: true,
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
      extraTokenClaims: (_, token) => accounts[token.accountId],
      features: {
        devInteractions: { enabled: false },
        revocation: { enabled: true },
        resourceIndicators: {
          getResourceServerInfo: () => ({ scope: '', audience: AUDIENCE, accessTokenFormat: 'jwt' }),
        },
      },
    });
    const answer = provider.callback();
    server.on('request', (request, response) =>
      request.url.startsWith('/interaction/') ? interact(provider, request, response) : answer(request, response),
    );
    return provider;
  }

  return { issuer, register, close: () => server.close().closeAllConnections() };
}
