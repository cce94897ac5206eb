import { userInfo } from 'node:os';
import { contextFor, trustedActor, type Context } from '../../access/index.js';
import { readConfig, type Config } from '../../platform/config.js';
import { explainOutage } from '../../platform/database-errors.js';
import { openDatabaseServer } from '../../platform/database-server.js';
import { stopEngines } from '../../platform/engines/pool.js';
import { openStore, type Store } from '../../platform/store.js';
import { withLifetime, type Lifetime } from '../service/lifetime.js';

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a uid that has no name.
    return `uid ${process.getuid?.()}`;
  }
}

/** Whoever can run a command on the database can do anything to it; the audit log records the login. */
export function commandContext(store: Store): Context {
  return contextFor(store, trustedActor(`cli:${loginName()}`, `${loginName()} (command line)`));
}

export function ownStore(lifetime: Lifetime, config: Config): Promise<Store> {
  return lifetime.own(openStore(config), (store) => stopEngines().finally(() => store.close()));
}

/** Runs a command on the store, whether or not a server is using it too. */
export function withStore<Result>(work: (context: Context) => Promise<Result>): Promise<Result> {
  return withLifetime('command', async (lifetime) => {
    const store = await ownStore(lifetime, readConfig());
    return work(commandContext(store)).catch(explainOutage);
  });
}

/** Reaches the database without migrating it, so that a backup before an upgrade holds the old tables. */
export function withDatabaseUrl<Result>(work: (url: string) => Promise<Result>): Promise<Result> {
  return withLifetime('command', async (lifetime) => {
    const { url } = await lifetime.own(openDatabaseServer(readConfig()), (server) => server.release());
    return work(url).catch(explainOutage);
  });
}
