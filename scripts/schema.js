// Writes graphql/schema.graphql from the code.
import { printSchema } from 'graphql';
import { buildApiSchema } from '../dist/api/schema.js';
import { projectRoot, writeAtomically } from './files.js';

writeAtomically(`${projectRoot}graphql/schema.graphql`, `${printSchema(buildApiSchema())}\n`);
