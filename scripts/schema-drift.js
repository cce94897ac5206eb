// Prisma's schema engine in its WebAssembly build, since the native one is a download from outside the npm registry.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';
import { filesUnder, projectRoot } from './files.js';

const INTERNAL_CHAR_OID = 18;

/** The catalogue uses PostgreSQL's one-byte "char", which Prisma's adapter only takes under the name of bpchar. */
class CatalogueClient extends pg.Client {
  query(config, values, callback) {
    const relabel = (result) => {
      for (const field of result?.fields ?? []) {
        if (field.dataTypeID === INTERNAL_CHAR_OID) field.dataTypeID = pg.types.builtins.BPCHAR;
      }
      return result;
    };
    if (!callback) return super.query(config, values).then(relabel);
    return super.query(config, values, (error, result) => callback(error, relabel(result)));
  }
}

function loadEngine() {
  const wasm = new URL('schema_engine_bg.wasm', import.meta.resolve('@prisma/schema-engine-wasm'));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(wasm)), {
    './schema_engine_bg.js': bindings,
  });
  bindings.__wbg_set_wasm(exports);
  exports.__wbindgen_start?.();
  return bindings.SchemaEngine;
}

/** The SQL that takes the database at `url` to the Prisma schema; empty if they agree. CHECKs and triggers are not seen. */
export async function schemaDrift(url) {
  const files = filesUnder(join(projectRoot, 'prisma'))
    .filter((path) => path.endsWith('.prisma'))
    .map((path) => ({ path, content: readFileSync(path, 'utf8') }));
  const pool = new pg.Pool({ connectionString: url, Client: CatalogueClient });
  try {
    const engine = await loadEngine().new(
      { datamodels: files.map(({ path, content }) => [path, content]) },
      () => undefined,
      bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool)),
    );
    const { exitCode, stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: projectRoot },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? '' : stdout;
  } finally {
    await pool.end();
  }
}
