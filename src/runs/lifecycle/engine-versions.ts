import { DISPATCH_ENGINE_VERSION } from '../../dispatch/index.js';
import { FORECAST_ENGINE_VERSION } from '../../forecast/index.js';
import type { RunKind } from '../../platform/database.js';

export function engineVersionOf(kind: RunKind): string {
  return kind === 'DISPATCH' ? DISPATCH_ENGINE_VERSION : FORECAST_ENGINE_VERSION;
}
