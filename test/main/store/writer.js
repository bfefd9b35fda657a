// Adds revisions without end through the built store, and prints each one that is confirmed.
import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

const [path, designId, template] = process.argv.slice(2);
const worker = new Worker(new URL('../../../dist/store.worker.cjs', import.meta.url), { workerData: path });

for (;;) {
  const seed = Math.random();
  // Long enough to span several pages, so that a kill can fall inside one write.
  const result = { ...JSON.parse(template), b: Array.from({ length: 1500 }, (_, index) => seed * index) };
  worker.postMessage({ name: 'addRevision', input: { designId: Number(designId), result } });
  let reply;
  do [reply] = await once(worker, 'message');
  while (reply.type === 'changed');
  writeSync(1, `${JSON.stringify({ id: reply.output?.id, seed, error: reply.error?.code })}\n`);
  if (reply.error) process.exit();
}
