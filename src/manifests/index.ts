export { applyManifest, type ApplyReport } from './apply.js';
export { parseManifest, type Manifest } from './schema.js';
