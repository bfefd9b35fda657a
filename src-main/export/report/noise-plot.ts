import { evenGrid } from '../../../src-shared/analysis/grid.ts';
import { FLOOR_DB } from '../../../src-shared/numeric/decibels.ts';
import { noiseSpectrum } from '../../../src-shared/verification/implementation.ts';
import { outputRateOf } from '../header.ts';
import type { ExportModel } from '../model.ts';
import { axisAround, HALF, WIDE, type Plot, type Point } from './svg-plot.ts';

/** White noise would otherwise fill the axis with its last digits. */
const MIN_SPAN_DB = 20;

/** The spectrum of the round-off noise at the output, where there is any and it is bounded. */
export function noisePlot(model: ExportModel): Plot[] {
  const { noiseDb = 0 } = model.result.report.arithmetic ?? {};
  const frequencies = evenGrid(0, 1, WIDE.width);
  const levels = noiseDb < 0 && noiseDb > FLOOR_DB ? noiseSpectrum(model, frequencies) : undefined;
  if (!levels) return [];
  const rate = outputRateOf(model) ?? model.sampleRate;
  const nyquist = (rate ?? 2) / 2;
  const points = frequencies.map((frequency, i): Point => [frequency * nyquist, levels[i]]);
  const around = [noiseDb - MIN_SPAN_DB / 2, noiseDb + MIN_SPAN_DB / 2];
  return [
    {
      title: 'Round-off noise (white noise lies at its RMS level)',
      x: { label: `Frequency (${rate === null ? 'fraction of Nyquist' : 'Hz'})`, low: 0, high: nyquist },
      y: axisAround('Level (dBFS)', [...levels, ...around]),
      series: [{ style: 'filter', points }],
      width: WIDE.width,
      height: HALF.height,
    },
  ];
}
