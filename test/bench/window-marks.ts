import type { Page } from 'playwright-core';

/** When the magnitude plot was last drawn, by the system's clock. */
export function lastDrawn(page: Page) {
  return page.evaluate(() => performance.timeOrigin + performance.getEntriesByName('Magnitude')[0].startTime);
}
