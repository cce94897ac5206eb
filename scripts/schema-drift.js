// Prisma's schema engine in its WebAssembly build, since the native one is a download from outside the npm registry.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';
import { filesUnder, projectRoot } from './files.js';

/** The catalogue uses PostgreSQL's one-byte "char". The adapter does not know it, and the engine wants a Character. */
class CatalogueAdapterFactory extends PrismaPg {
  async connect() {
    const adapter = await super.connect();
    const [performIO, queryRaw] = [adapter.performIO.bind(adapter), adapter.queryRaw.bind(adapter)];
    const charColumns = new WeakMap();
    adapter.performIO = async (query) => {
      const result = await performIO(query);
      const fields = result.fields.filter((field) => field.dataTypeID === pg.types.builtins.CHAR);
      for (const field of fields) field.dataTypeID = pg.types.builtins.TEXT;
      charColumns.set(
        query,
        fields.map((field) => result.fields.indexOf(field)),
      );
      return result;
    };
    adapter.queryRaw = async (query) => {
      const result = await queryRaw(query);
      for (const column of charColumns.get(query)) result.columnTypes[column] = ColumnTypeEnum.Character;
      return result;
    };
    return adapter;
  }
}

function loadEngine() {
  const wasm = new URL('schema_engine_bg.wasm', import.meta.resolve('@prisma/schema-engine-wasm'));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(wasm)), {
    './schema_engine_bg.js': bindings,
  });
  bindings.__wbg_set_wasm(exports);
  globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: console.error };
  exports.__wbindgen_start?.();
  return bindings.SchemaEngine;
}

/** The SQL that takes the database at `url` to the Prisma schema; empty if they agree. CHECKs and triggers are not seen. */
export async function schemaDrift(url) {
  const files = filesUnder(join(projectRoot, 'prisma'))
    .filter((path) => path.endsWith('.prisma'))
    .map((path) => ({ path, content: readFileSync(path, 'utf8') }));
  const pool = new pg.Pool({ connectionString: url });
  try {
    const engine = await loadEngine().new(
      { datamodels: files.map(({ path, content }) => [path, content]) },
      () => undefined,
      bindMigrationAwareSqlAdapterFactory(new CatalogueAdapterFactory(pool)),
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
