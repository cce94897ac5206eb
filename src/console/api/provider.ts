// Signing in through the company's identity provider. The server does the talking; see src/identity/sign-in.ts.

const ATTEMPT = 'windlass.attempt';
const TOKEN = 'windlass.token';
const RETURN_PATH = '/signed-in';
/** Of a token's life, after which it is renewed. */
const USED_SHARE = 0.8;

interface Answer {
  accessToken: string;
  expiresInSeconds: number;
}

interface Token {
  accessToken: string;
  /** Null once the provider has refused to renew it. */
  renewAtMs: number | null;
}

async function post<Result>(action: string, body: object = {}): Promise<Result> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`/auth/${action}`, { method: 'POST', headers, body: JSON.stringify(body) });
  const answer = (await response.json()) as Result & { errors?: { message: string }[] };
  if (answer.errors) throw new Error(answer.errors[0]!.message, { cause: response.status });
  return answer;
}

const storedToken = () => JSON.parse(localStorage.getItem(TOKEN) ?? 'null') as Token | null;
const store = (token: Token) => localStorage.setItem(TOKEN, JSON.stringify(token));
const isDue = (token: Token | null) => (token?.renewAtMs ?? Infinity) <= Date.now();

function keep({ accessToken, expiresInSeconds }: Answer) {
  store({ accessToken, renewAtMs: Date.now() + USED_SHARE * expiresInSeconds * 1000 });
}

/** The provider's host, or null if the server has none. */
export async function findProvider(): Promise<string | null> {
  return ((await (await fetch('/auth/provider')).json()) as { provider: string | null }).provider;
}

export async function goToProvider() {
  const redirectUri = location.origin + RETURN_PATH;
  const { url, attempt } = await post<{ url: string; attempt: object }>('start', { redirectUri });
  sessionStorage.setItem(ATTEMPT, JSON.stringify({ attempt, view: location.pathname + location.search }));
  location.assign(url);
}

export const isBackFromProvider = () => location.pathname === RETURN_PATH;

/** Gets the token, and returns to the view at which the sign-in began. */
export async function finishSignIn() {
  const answer = location.search;
  const { attempt, view = '/' } = JSON.parse(sessionStorage.getItem(ATTEMPT) ?? '{}') as {
    attempt?: object;
    view?: string;
  };
  sessionStorage.removeItem(ATTEMPT);
  history.replaceState(null, '', location.origin + view);
  if (!attempt) throw new Error('This sign-in was not started in this tab. Start again.');
  keep(await post<Answer>('finish', { attempt, answer }));
}

async function renewIfDue() {
  const token = storedToken();
  if (!isDue(token)) return;
  const answer = await post<Answer>('renew').catch((error: Error) => error);
  // Somebody may have signed out meanwhile.
  if (storedToken()?.accessToken !== token!.accessToken) return;
  if (!(answer instanceof Error)) keep(answer);
  else if (answer.cause === 401) store({ ...token!, renewAtMs: null });
}

let renewal = Promise.resolve();

/** Requests and tabs take turns to renew it, since a provider may end a session whose refresh token is used twice. */
export async function accessToken(): Promise<string | undefined> {
  if (isDue(storedToken())) {
    await (isSecureContext ? navigator.locks.request(TOKEN, renewIfDue) : (renewal = renewal.then(renewIfDue)));
  }
  return storedToken()?.accessToken;
}

export function forgetToken() {
  if (!storedToken()) return;
  localStorage.removeItem(TOKEN);
  post('end').catch(() => undefined);
}
