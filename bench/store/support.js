import { withConnection } from '../../dist/platform/connections.js';
import { openDatabaseServer } from '../../dist/platform/database-server.js';
import { withCluster } from '../support/cluster.js';

/** A cluster with `sql`, a way into its database beside the API. It caches no read, so that the store is measured. */
export function withStore(work) {
  return withCluster({ env: { WINDLASS_READ_CACHE_MIB: '0' } }, async (cluster) => {
    const database = await openDatabaseServer({ dataFolder: cluster.dataFolder });
    return withConnection(database.url, (connection) => {
      cluster.sql = async (text, values) => (await connection.query(text, values)).rows;
      return work(cluster);
    }).finally(() => database.release());
  });
}

export async function timed(work) {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}
