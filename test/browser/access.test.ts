import { createPortfolio } from '../access/support.js';
import { apiClient } from '../support/client.js';
import { eventually } from '../support/eventually.js';
import { mutate } from '../support/mutate.js';
import { startServer } from '../support/server.js';
import { AUDIENCE, CLIENT, listenAsProvider } from './provider.js';
import { useConsole } from './support.js';

const ACCOUNTS = {
  planner: { name: 'Planner on duty', realm_access: { roles: ['planners', 'staff'] } },
  crowded: { name: 'In many groups', _claim_names: { groups: 'src1' } },
};
const server = {};
const otherOrigins = [];
const ui = useConsole(server, otherOrigins);
const { open, press, follow, fill, choose, see, submit, row } = ui;
let listener, provider;

async function signIn(login, path = '/', button = 'Continue') {
  await ui.page.goto(server.url + path);
  await press('Sign in with your company account');
  await fill('Login', login);
  await press(button);
}

beforeAll(async () => {
  listener = await listenAsProvider();
  otherOrigins.push(listener.issuer);
  const env = {
    WINDLASS_OIDC_ISSUER: listener.issuer,
    WINDLASS_OIDC_AUDIENCE: AUDIENCE,
    WINDLASS_OIDC_GROUPS_CLAIM: 'groups,realm_access.roles',
    WINDLASS_OIDC_CLIENT_ID: CLIENT.client_id,
    WINDLASS_OIDC_CLIENT_SECRET: CLIENT.client_secret,
    WINDLASS_OIDC_SIGN_IN_PARAMETERS: `resource=${AUDIENCE}`,
  };
  Object.assign(server, await startServer({ env }));
  provider = listener.register(`${server.url}/signed-in`, ACCOUNTS);
  await createPortfolio(server, 'north');
  await mutate(server, 'grantCreate', { group: 'planners', portfolio: 'north', role: 'PLANNER' });
});

afterAll(async () => {
  await server.stop?.();
  listener.close();
});

test('a person signs in at the provider, comes back to the same view, and sees their groups and roles', async () => {
  await signIn('planner', '/portfolios/north/runs?status=FAILED');
  await see('UTC · EUR');
  expect(ui.page.url()).toBe(`${server.url}/portfolios/north/runs?status=FAILED`);
  await follow('Planner on duty');
  await see('Planner on north');
  expect(await ui.page.getByRole('definition').allInnerTexts()).toEqual([
    'Planner on north',
    'planner',
    'planners\nstaff',
  ]);
});

test('the token is renewed once, under an open form; signing out ends the session at the provider', async () => {
  const seen = [];
  provider.on('grant.success', ({ oidc }) => seen.push(oidc.params.grant_type));
  provider.on('grant.revoked', () => seen.push('revoked'));
  await signIn('planner', '/portfolios/north/scenarios/base');
  await press('Rename');
  await fill('Name', 'Renamed');
  await ui.page.clock.setSystemTime(Date.now() + 500_000);
  await ui.page.keyboard.press('Enter');
  await ui.page.getByRole('heading', { name: 'Renamed', level: 1 }).waitFor();
  expect(await ui.page.evaluate(() => document.cookie)).not.toContain('windlass');
  await press('Sign out');
  await eventually(() => seen.includes('revoked'));
  expect(seen).toEqual(['authorization_code', 'refresh_token', 'revoked']);
  expect(await ui.page.evaluate(() => localStorage.length)).toBe(0);
});

test('a cancelled sign-in says so, and an answer to another attempt signs nobody in', async () => {
  await signIn('', '/', 'Cancel');
  await see('refused the sign-in: The user cancelled');
  await press('Sign in with your company account');
  await fill('Login', 'planner');
  await ui.page.goto(`${server.url}/signed-in?code=any&state=other&iss=${listener.issuer}`);
  await see(/does not fit this sign-in.*state/);
  expect(ui.faults.splice(0)).toEqual([expect.stringContaining('401'), expect.stringContaining('401')]);
});

test('a person whose groups were left out is told why they see nothing', async () => {
  await signIn('crowded');
  await see('group overage');
});

test('an admin makes a key that works, and revokes it', async () => {
  await open('/access?tab=keys');
  await press('New key');
  await fill('Name', 'portal');
  await fill('Last day', '2099-12-30');
  await choose('Role', 'PLANNER');
  await choose('Portfolio', 'north');
  await submit('Create');
  const portal = apiClient(server.url, await ui.page.getByRole('status').locator('code').innerText());
  expect(await row('portal')).toEqual([
    'portal',
    'Planner on north',
    expect.any(String),
    '2099-12-31 00:00 UTC',
    'Active',
    'Revoke',
  ]);
  expect((await portal.query('{ viewer { name } }')).viewer.name).toBe('portal');
  await press('Revoke portal');
  await submit('Revoke');
  await see('Revoked');
  expect((await portal.request('{ viewer { name } }')).status).toBe(401);
});

test("a portfolio's admin gives and takes a role there, and is offered no other place", async () => {
  await createPortfolio(server, 'south');
  const admin = await server.withRoles([{ portfolio: 'south', role: 'ADMIN' }, { role: 'VIEWER' }]);
  const groups = async () => (await admin.query('{ grants { nodes { group role } } }')).grants.nodes;
  await open('/access?tab=grants', admin.key);
  await press('New grant');
  await fill('Group or subject', '/desk/night');
  await choose('Portfolio', 'south');
  expect(await ui.page.getByLabel('Portfolio', { exact: true }).locator('option').allInnerTexts()).toEqual([
    'Choose…',
    'south',
  ]);
  await submit('Grant');
  expect(await groups()).toEqual([{ group: '/desk/night', role: 'VIEWER' }]);
  await press('Revoke Viewer on south from /desk/night');
  await submit('Revoke');
  expect(await groups()).toEqual([]);
});
