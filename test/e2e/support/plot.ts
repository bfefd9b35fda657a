import type { Workbench } from './workbench.ts';

const FACTORS = { kHz: 1e3, MHz: 1e6, ms: 1e-3, µs: 1e-6 };

/** The numbers in a text, with the prefixes of their units applied. */
export function numbersIn(text: string) {
  const found = text.replaceAll('−', '-').matchAll(/(-?\d+(?:\.\d+)?(?:e-?\d+)?)(?: (kHz|MHz|ms|µs))?/g);
  return [...found].map(([, digits, unit]) => Number(digits) * (FACTORS[unit] ?? 1));
}

/** One plot, used as a person would: by the values on its axes. */
export function plotOf(bench: Workbench, title: string, { log = false } = {}) {
  const figure = () => bench.page.getByRole('figure', { name: title, exact: true });
  const stage = () => figure().getByRole('application');
  const range = async (axis: 'x' | 'y') =>
    (await stage().getAttribute(`data-${axis}-range`)).split(',').map(Number);

  /** Without `y`, near the top. */
  async function pixel(x: number, y?: number): Promise<[number, number]> {
    await bench.idle();
    const box = await figure().locator('[data-plot-area]').boundingBox();
    const [[left, right], [bottom, top]] = [await range('x'), await range('y')];
    const down = y === undefined ? 0.3 : (top - y) / (top - bottom);
    const across = log ? Math.log(x / left) / Math.log(right / left) : (x - left) / (right - left);
    return [box.x + box.width * across, box.y + box.height * down];
  }

  async function drag(from: [number, number?], to: [number, number?]) {
    const [start, end] = [await pixel(...from), await pixel(...to)];
    await bench.page.mouse.move(...start);
    await bench.page.mouse.down();
    await bench.page.mouse.move(...end, { steps: 6 });
    await bench.page.mouse.up();
    await bench.idle();
  }

  /** Points at a place, and gives the read-out: the position, then each trace's value. */
  async function read(x: number) {
    await bench.page.mouse.move(...(await pixel(x)));
    await figure().locator('.cursor').first().waitFor({ state: 'attached' });
    return numbersIn((await figure().locator('[data-readout] .value').allInnerTexts()).join(' | '));
  }

  /** Whether the canvas has the current design's blue within two pixels of a point. */
  async function hasCurveAt(x: number, y: number) {
    const at = await pixel(x, y);
    return figure()
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement, [across, down]) => {
        const { left, top } = canvas.getBoundingClientRect();
        const corner = [across - left - 2, down - top - 2].map((value) => value * devicePixelRatio);
        const size = 5 * devicePixelRatio;
        const { data } = canvas.getContext('2d').getImageData(corner[0], corner[1], size, size);
        return data.some((red, index) => index % 4 === 0 && data[index + 2] - red > 100);
      }, at);
  }

  return { figure, stage, range, pixel, drag, read, hasCurveAt };
}
