import { launchChromium } from './chromium.js';

/**
 * Gives each test a fresh browser profile in a zone far from the plant's. A test fails if the page logs an error,
 * opens a dialog or asks anything of an origin that is not in `otherOrigins`.
 */
export function useConsole(server, otherOrigins = []) {
  let browser;
  const session = {
    page: undefined,
    faults: [],
    /** Opens a view through a sign-in link. */
    open: (path, key = server.key) => session.page.goto(`${server.url}${path}#key=${key}`),
    /** Within the open dialog, if there is one. */
    scope: async () =>
      (await session.page.getByRole('dialog').count()) > 0 ? session.page.getByRole('dialog') : session.page,
    press: async (name) => (await session.scope()).getByRole('button', { name, exact: true }).click(),
    follow: (name) => session.page.getByRole('link', { name, exact: true }).click(),
    fill: async (label, text) => (await session.scope()).getByLabel(label, { exact: true }).fill(text),
    choose: async (label, value) => (await session.scope()).getByLabel(label, { exact: true }).selectOption(value),
    see: (text) => session.page.getByText(text).filter({ visible: true }).first().waitFor(),

    /** Presses a dialog's button, and waits until it has been accepted. */
    async submit(name) {
      await session.press(name);
      await session.page.getByRole('dialog').waitFor({ state: 'detached' });
    },

    /** The texts of the cells of the first row that holds a text. */
    async row(hasText) {
      const row = session.page.getByRole('row').filter({ hasText }).first();
      await row.waitFor();
      return row.getByRole('cell').allInnerTexts();
    },

    /** A chart's numbers, as one record for each row of its table. */
    async chartRows(title) {
      await session.press(`${title} as a table`);
      const figure = session.page.getByRole('figure', { name: title, exact: true });
      const [heads, ...rows] = await figure
        .getByRole('row')
        .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.innerText.trim())));
      return rows.map((cells) => Object.fromEntries(heads.map((head, index) => [head, cells[index]])));
    },
  };

  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  beforeEach(async () => {
    const page = (session.page = await browser.newPage({ timezoneId: 'America/Los_Angeles' }));
    const faults = (session.faults = []);
    const watch = (url) =>
      [server.url, ...otherOrigins].some(
        (origin) => new URL(origin).host === new URL(url.replace(/^blob:/, '')).host,
      ) ||
      url.startsWith('data:') ||
      faults.push(`Outside request: ${url}`);
    page.setDefaultTimeout(60_000);
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(`Dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on('request', (request) => watch(request.url()));
    page.on('websocket', (socket) => watch(socket.url()));
  });

  afterEach(async () => {
    const faults = [...session.faults];
    await session.page.close();
    expect(faults).toEqual([]);
  });

  return session;
}
