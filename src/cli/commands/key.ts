import { Command, InvalidArgumentError, Option } from 'commander';
import type { Context } from '../../access/index.js';
import {
  createApiKey,
  describeRole,
  listApiKeys,
  revokeApiKey,
  roleShape,
  type ApiKeyWithGrants,
} from '../../identity/index.js';
import { DAY_MS } from '../../core/time.js';
import type { Role } from '../../platform/database.js';
import { withStore } from '../common/store.js';
import { formatTable, printable } from '../common/terminal.js';

const LONGEST_LIFE_DAYS = 36_500;

function parseRole(text: string): Role {
  const role = roleShape.role.safeParse(text.toUpperCase());
  if (!role.success) throw new InvalidArgumentError('Choose viewer, planner, auditor or admin.');
  return role.data;
}

function parseDays(text: string): number {
  const days = Number(text);
  if (!(days > 0 && days <= LONGEST_LIFE_DAYS)) throw new InvalidArgumentError(`Give up to ${LONGEST_LIFE_DAYS} days.`);
  return days;
}

function stateOf({ revokedAt, expiresAt }: ApiKeyWithGrants, now: Date): string {
  if (revokedAt) return `revoked ${revokedAt.toISOString()}`;
  if (expiresAt) return `${expiresAt <= now ? 'expired' : 'expires'} ${expiresAt.toISOString()}`;
  return 'valid';
}

async function printKeys(context: Context): Promise<void> {
  const keyOf = new Map<string | null, string>((await context.db.portfolio.findMany()).map(({ id, key }) => [id, key]));
  const rows = [];
  let after: string | null = null;
  do {
    const { nodes, pageInfo } = await listApiKeys(context, { after });
    for (const key of nodes) {
      const roles = key.grants.map(({ role, portfolioId }) =>
        describeRole({ role, portfolio: keyOf.get(portfolioId) }),
      );
      rows.push([key.id, key.name, roles.join(', '), stateOf(key, context.now())]);
    }
    after = pageInfo.endCursor;
  } while (after);
  console.log(formatTable(['Id', 'Name', 'Roles', 'State'], rows, 4));
}

export const command = new Command('key').description('make, list and revoke API keys');

command
  .command('create')
  .description('make a key; standard output holds its secret alone, which is shown only this once')
  .argument('<name>', 'the name that the audit log will show')
  .addOption(
    new Option('--role <role>', 'viewer, planner, auditor or admin').argParser(parseRole).makeOptionMandatory(),
  )
  .option('--portfolio <key>', 'where the role holds; repeat for more (default: all)', (key, keys?: string[]) => [
    ...(keys ?? []),
    key,
  ])
  .option('--days <days>', 'how long it works (default: until revoked)', parseDays)
  .action((name: string, { role, portfolio, days }: { role: Role; portfolio?: string[]; days?: number }) =>
    withStore(async (context) => {
      const grants = portfolio?.map((key) => ({ role, portfolio: key })) ?? [{ role }];
      const expiresAt = days === undefined ? undefined : new Date(context.now().getTime() + days * DAY_MS);
      const { apiKey, secret } = await createApiKey(context, { name, grants, expiresAt });
      console.error(printable(`Made the key ${apiKey.id} with ${grants.map(describeRole).join(', ')}.`));
      console.log(secret);
    }),
  );

command
  .command('list')
  .description('list the keys, newest first')
  .action(() => withStore(printKeys));

command
  .command('revoke')
  .description('stop a key at once, on every server')
  .argument('<id>', 'as `windlass key list` shows it')
  .action((id: string) =>
    withStore(async (context) => console.log(printable(`Revoked "${(await revokeApiKey(context, id)).name}".`))),
  );
