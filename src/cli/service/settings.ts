import { readConfig, SETTING_NAMES, TOKEN_PREFIX, type Config } from '../../platform/config.js';
import { logger } from '../../platform/logger.js';

const SAFE_KEY_LENGTH = 24;

/** Reads the settings of a long-running process, and warns of those that look like mistakes. */
export function readServiceConfig(): Config {
  const config = readConfig();
  logger.level = config.logLevel;
  for (const setting of Object.keys(process.env)) {
    if (setting.startsWith('WINDLASS_') && !setting.startsWith(TOKEN_PREFIX) && !SETTING_NAMES.includes(setting)) {
      logger.warn({ setting }, 'This is not a setting of the server; check its spelling');
    }
  }
  if (config.adminKey && config.adminKey.length < SAFE_KEY_LENGTH) {
    logger.warn(`WINDLASS_ADMIN_KEY could be guessed; use at least ${SAFE_KEY_LENGTH} random characters`);
  }
  return config;
}
