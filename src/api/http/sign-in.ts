import { json, Router, type CookieOptions, type Request, type Response } from 'express';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { parseInput } from '../../core/validation.js';
import { loadSignIn, type Tokens } from '../../identity/index.js';
import type { Config } from '../../platform/config.js';

const COOKIE = 'windlass-renewal';
const REQUESTS_PER_MINUTE = 1_200;

const text = z.string().min(1);
// The provider holds the list of addresses that it will send a browser back to.
const startSchema = z.object({ redirectUri: z.url() });
const finishSchema = z.object({
  attempt: startSchema.extend({ state: text, nonce: text, codeVerifier: text }),
  answer: text,
});

/** No script can read the refresh token, and no other site can make the browser send it. */
function cookieOptions(request: Request): CookieOptions {
  return { httpOnly: true, sameSite: 'strict', path: '/auth', secure: !request.headers.origin?.startsWith('http:') };
}

function refreshTokenOf(request: Request): string | undefined {
  const value = new RegExp(`(?:^|; *)${COOKIE}=([\\w-]+)`).exec(request.headers.cookie ?? '')?.[1];
  return value && Buffer.from(value, 'base64url').toString();
}

function sendTokens(response: Response, { refreshToken, ...access }: Tokens): void {
  if (refreshToken)
    response.cookie(COOKIE, Buffer.from(refreshToken).toString('base64url'), cookieOptions(response.req));
  response.json(access);
}

/** The console's way to a token. These routes need no key, and are no part of the API. */
export async function signInRoutes({ oidc }: Config, now: () => Date): Promise<Router> {
  const provider = oidc?.signIn ? new URL(oidc.issuer).hostname : null;
  const routes = Router().get('/provider', (_request, response) => void response.json({ provider }));
  if (!oidc?.signIn) return routes;
  const signIn = (await loadSignIn())(oidc, oidc.signIn, now);
  const rates = new RateLimiterMemory({ points: REQUESTS_PER_MINUTE, duration: 60 });

  return routes
    .use(json(), async (request, _response, next) => {
      // Another origin's page can send JSON only after a preflight, which is never granted here.
      if (!request.is('json')) throw userError('INVALID_INPUT', 'Send JSON.');
      await rates.consume(request.ip ?? '').catch(() => {
        throw userError('RATE_LIMITED', 'There are too many sign-ins; try again in a minute.');
      });
      next();
    })
    .post('/start', async (request, response) => {
      response.json(await signIn.start(parseInput(startSchema, request.body).redirectUri));
    })
    .post('/finish', async (request, response) => {
      const { attempt, answer } = parseInput(finishSchema, request.body);
      const tokens = await signIn.finish(attempt, answer);
      // The last person's must not renew this one's token.
      if (!tokens.refreshToken) response.clearCookie(COOKIE, cookieOptions(request));
      sendTokens(response, tokens);
    })
    .post('/renew', async (request, response) => {
      const refreshToken = refreshTokenOf(request);
      if (!refreshToken) throw userError('UNAUTHENTICATED', 'The session has ended. Sign in again.');
      sendTokens(response, await signIn.renew(refreshToken));
    })
    .post('/end', async (request, response) => {
      const refreshToken = refreshTokenOf(request);
      response.clearCookie(COOKIE, cookieOptions(request));
      if (refreshToken) await signIn.revoke(refreshToken);
      response.json({});
    });
}
