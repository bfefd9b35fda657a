import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

function dataFolder(): string {
  const { TAPWRIGHT_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (TAPWRIGHT_HOME) return TAPWRIGHT_HOME;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Tapwright');
  if (process.platform === 'win32')
    return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Tapwright');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'tapwright');
}

/** The database that the window and the command line share, unless `--database` names another. */
export function databasePath(flag?: string): string {
  return resolve(flag || process.env.TAPWRIGHT_DATABASE || join(dataFolder(), 'projects.db'));
}
