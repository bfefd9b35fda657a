import { expect, test } from 'vitest';
import { designfilt } from '../../dist/index.js';
import { logSpaced, peaksDb, randomPeaks } from '../support/equalizer.ts';
import { has, median, python, report, seconds } from './measure.ts';

const FREQUENCIES = logSpaced(20, 10_000, 315);

async function fit(peaks, fitBands) {
  const targetDb = FREQUENCIES.map((frequency) => peaksDb(peaks, frequency, 44100));
  const spec = {
    response: 'parametriceq',
    sampleRate: 44100,
    fitBands,
    targetFrequencies: FREQUENCIES,
    targetDb,
  };
  let result;
  const time = await seconds(async () => (result = await designfilt(spec)));
  const error = result.report.bands.find(({ name }) => name === 'Remaining').reached;
  return { time, error, targetDb };
}

/** Ten peaks by bounded least squares from evenly spread starts, as one would script it. */
const PEER = `
import json, time, numpy as np
from scipy.optimize import least_squares
t = np.tan(np.pi * np.geomspace(20, 10000, 315) / 44100)[:, None]
def residual(p):
    f, g, q = p.reshape(3, -1)
    u, a = (t / np.tan(np.pi * np.exp(f) / 44100)) ** 2, 10 ** (g / 20)
    e = 10 * np.log10(((1 - u) ** 2 + u * a / q ** 2) / ((1 - u) ** 2 + u / a / q ** 2)).sum(1) - target
    return e - e.mean()
start = np.r_[np.log(np.geomspace(30, 8000, 10)), np.zeros(10), np.ones(10)]
bounds = np.repeat([[np.log(20), -20, 0.2], [np.log(10000), 20, 6]], 10, 1)
started = time.perf_counter()
error = np.std(least_squares(residual, start, bounds=bounds).fun)
print(json.dumps({"error": error, "time": time.perf_counter() - started}))`;

test.skipIf(!has('scipy'))(
  'ten bands for a curve of eighteen peaks, beside SciPy',
  async () => {
    const pairs = [];
    for (let seed = 1; seed <= 7; seed++) {
      const ours = await fit(randomPeaks(seed, 18), 10);
      pairs.push({ ours, peer: JSON.parse(python(`target = ${JSON.stringify(ours.targetDb)}${PEER}`)) });
    }
    report('equalizer fit, 10 bands', {
      seconds: median(pairs.map(({ ours }) => ours.time)),
      'time over SciPy': median(pairs.map(({ ours, peer }) => ours.time / peer.time)),
      'error over SciPy': median(pairs.map(({ ours, peer }) => ours.error / peer.error)),
    });
  },
  600_000,
);

test('six hidden peaks, in 100 draws', async () => {
  const errors = [];
  for (let seed = 1; seed <= 100; seed++) errors.push((await fit(randomPeaks(seed, 6), 6)).error);
  report('equalizer fit, hidden peaks (dB RMS)', { median: median(errors), worst: Math.max(...errors) });
  expect(Math.max(...errors)).toBeLessThan(0.01);
}, 600_000);
