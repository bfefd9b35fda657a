import { afterEach, expect, test } from 'vitest';
import { Workbench } from '../e2e/support/workbench.ts';
import { median, report } from './measure.ts';

const bench = new Workbench();
afterEach(() => bench.dispose());

/** Notes how long the curve takes to follow each move, whether a frame began first, and when a new sound starts. */
function watchDrag() {
  const log = (window.dragLog = { curve: [], missed: 0, sounds: [], lastMove: 0 });
  let isWaiting = false;
  const moved = () => {
    [log.lastMove, isWaiting] = [performance.now(), true];
    requestAnimationFrame(() => isWaiting && log.missed++);
  };
  addEventListener('pointermove', moved, { capture: true });
  new MutationObserver(() => {
    if (isWaiting) log.curve.push(performance.now() - log.lastMove);
    isWaiting = false;
  }).observe(document.querySelector('[data-trace=Bands]'), { attributes: true });
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when, offset) {
    log.sounds.push(performance.now() + 1000 * (when - this.context.currentTime));
    start.call(this, when, offset);
  };
}

test('dragging a band of a fitted equalizer while a loop plays', async () => {
  await bench.start();
  const { page } = bench;
  await bench.button('Examples').click();
  await bench.button(/^Loudspeaker correction/).click();
  await page.getByRole('slider').nth(3).waitFor();
  await bench.idle();
  await bench.button('Listen').click();
  const box = await page.getByRole('slider').nth(3).boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.evaluate(watchDrag);
  for (let step = 2; step <= 81; step++) await page.mouse.move(x + 2 * step, y - step);
  await page.mouse.up();
  await page.waitForTimeout(1500);
  const { curve, missed, sounds, lastMove } = await page.evaluate(() => window.dragLog);
  expect(curve.length).toBe(80);
  report('Dragging an equalizer band', {
    'move to curve, median (ms)': median(curve),
    'slowest (ms)': Math.max(...curve),
    'moves that missed their frame': missed,
    'new sounds': sounds.length / 2,
    'last move to its sound (ms)': sounds.at(-1) - lastMove,
  });
});
