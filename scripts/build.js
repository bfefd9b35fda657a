// `npm run build` builds everything; `node scripts/build.js engine types` only the parts named.
import { ensureBuilt } from './setup/build.js';
import { ensureDependencies } from './setup/dependencies.js';
import { main } from './setup/shell.js';

await main(() => {
  const parts = process.argv.slice(2);
  ensureDependencies();
  ensureBuilt(...(parts.length > 0 ? parts : ['engine', 'types', 'window']));
});
