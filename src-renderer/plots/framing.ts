/** Chooses how a design's plots open. Frequencies are fractions of Nyquist. */
import { linearPhaseType } from '../../src-shared/analysis/phase-type.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { systemOf } from '../../src-shared/filter/stages.ts';
import { templateOf } from '../../src-shared/spec/names.ts';
import type { AxisRange } from '../chart/index.ts';
import { basisOfResult, perResult } from '../design/per-result.ts';
import { stageResultsOf } from '../design/stage-results.ts';
import type { QuantityName } from './quantities.ts';

export interface Framing {
  log: boolean;
  /** The frequency that a logarithmic axis must show with room to spare. */
  lowestFrequency: number;
  /** For the axis that `log` chooses. `null` shows all of it. */
  zoom: AxisRange | null;
  secondPlot: QuantityName;
}

/** A band narrower than this takes about ten pixels of a linear axis in the smallest window. */
const MIN_READABLE_WIDTH = 0.02;
/** The zoom shows this many widths of a narrow band on each side of it. */
const ZOOM_MARGIN = 3;
/** A longer list of frequencies is a table. Its median says whether it is spaced logarithmically. */
const MAX_EDGES = 16;

function namedEdgesOf(result: DesignResult): number[] {
  const spec = basisOfResult(result);
  return Object.entries(spec?.given ?? {}).flatMap(([name, value]) => {
    if (spec?.response.arguments[templateOf(name)]?.unit !== 'frequency' || /width/i.test(name)) return [];
    const values = [value as number | number[]].flat();
    return (values.length > MAX_EDGES ? [values[values.length >> 1]] : values).map(
      (edge) => edge / spec.nyquist,
    );
  });
}

/** The frequencies that a design and its stages name. Lists of targets or a mask give the edges of their bands. */
function edgesOf(result: DesignResult): number[] {
  const named = namedEdgesOf(result);
  const nyquist = (result.sampleRate ?? 2) / 2;
  const ofBands = result.report.bands.flatMap(({ low = 0, high = 0 }) => [low / nyquist, high / nyquist]);
  const ofStages = stageResultsOf(result).flatMap((stage) => namedEdgesOf(stage.result));
  return [...(named.length > 0 ? named : ofBands), ...ofStages].filter((edge) => edge > 0 && edge < 1);
}

/** Zooms to a single narrow passband or stopband, with the edges around it. */
function zoomFor(halfPower: number[], edges: number[], start: number): AxisRange | null {
  if (halfPower.length === 0 || halfPower.length > 2) return null;
  const [low, high = 1] = halfPower;
  if (high > 1 || low >= 1 || high - low >= MIN_READABLE_WIDTH) return null;
  const [first, last] = [Math.min(low, ...edges), Math.max(high, ...edges)];
  const margin = Math.max(ZOOM_MARGIN * (high - low), (last - first) / 2);
  const range: AxisRange = [Math.max(start, first - margin), Math.min(1, last + margin)];
  return range[1] - range[0] < 0.5 ? range : null;
}

export const hasLinearPhase = perResult((result) => linearPhaseType(systemOf(result)) !== undefined);

/** Whether its gain is held to a curve in dB, so that the error can be plotted. */
export function followsCurve(result: DesignResult): boolean {
  return basisOfResult(result)?.method.followsCurve ?? false;
}

/** Designs of one kind keep the user's choice of plots and axes. */
export function kindOf(result: DesignResult): string {
  return [
    basisOfResult(result)?.response.name,
    hasLinearPhase(result),
    followsCurve(result),
    Boolean(result.bImag),
  ].join();
}

/** `halfPowerFrequencies` are in the design's unit, and empty until they have been measured. */
export function framingOf(result: DesignResult, halfPowerFrequencies: number[]): Framing {
  const spec = basisOfResult(result);
  const range = spec?.response.plotRange?.(spec);
  const secondPlot = followsCurve(result) ? 'error' : hasLinearPhase(result) ? 'passband' : 'groupDelay';
  if (range) return { log: true, lowestFrequency: range[0], zoom: range, secondPlot };
  const halfPower = halfPowerFrequencies.map((frequency) => frequency / ((result.sampleRate ?? 2) / 2));
  const edges = edgesOf(result);
  const features =
    edges.length > 0 ? edges : halfPower.filter((edge) => edge > 0 && halfPower.length <= MAX_EDGES);
  const lowest = features.reduce((min, edge) => Math.min(min, edge), 1);
  const log = lowest < MIN_READABLE_WIDTH && !result.bImag;
  return {
    log,
    lowestFrequency: Math.min(lowest, edges.length > 0 ? 0.05 : 1e-3),
    // The half-power points of a peak between the bands are those of that peak.
    zoom: log || result.report.transitionPeak ? null : zoomFor(halfPower, edges, result.bImag ? -1 : 0),
    secondPlot,
  };
}
