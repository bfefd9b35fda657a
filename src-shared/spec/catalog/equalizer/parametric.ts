/** A parametric equalizer: given bands, or bands fitted to a curve. */
import { BAND_LIMITS, peakGainDb, type Equalizer, type EqualizerBand } from '../../../equalizer/bands.ts';
import {
  curvesWithGain,
  fitTargetOf,
  rangesOf,
  type CurveName,
  type CurveSettings,
} from '../../../equalizer/curves.ts';
import { magnitudeResponse } from '../../../analysis/response.ts';
import { inputError } from '../../../errors.ts';
import type { Filter } from '../../../filter/filter.ts';
import type { BandReport, DesignResult } from '../../../filter/result.ts';
import { formatFrequency } from '../../../format.ts';
import { toDecibels } from '../../../numeric/decibels.ts';
import { displayName, type Spec } from '../../../specification.ts';
import { refuse } from '../../refuse.ts';
import type { ResolvedSpec } from '../../resolved.ts';
import { flagArgument } from '../arguments.ts';
import { remove, requireIncreasing, requireSameLength, setTo } from '../checks.ts';
import type { ListedName } from '../declarations.ts';
import type { ArgumentEntry, ArgumentTable, ResponseDefinition } from '../entry.ts';
import { figureRow, overRange } from '../figures.ts';
import { method } from '../methods.ts';
import { convertBand, withCheckedBands } from './read-bands.ts';

/** A valid `parametriceq` specification. */
export interface EqualizerSpec extends Spec, CurveSettings {
  preampDb?: number;
  bands?: EqualizerBand[];
  fitBands?: number;
  minQ?: number;
  maxQ?: number;
  maxGainDb?: number;
  maxBoostDb?: number;
  maxBoostSlope?: number;
  fitShelves?: boolean;
}

/** With a measurement. A wanted gain is followed however high it is. */
export const DEFAULT_MAX_BOOST_DB = 12;
const MAX_FITTED_BANDS = 32;
/** The narrowest range that can be fitted, as a ratio of frequencies. */
const MIN_RANGE = 1.05;

/** Frequencies above Nyquist are accepted and not used, so that one curve serves at any sample rate. */
function frequency<Type extends 'number' | 'vector'>(
  type: Type,
  label: string,
  help: string,
): ArgumentEntry<Type> {
  return { label, help, group: 'frequency', type, unit: 'frequency', min: 0, open: 'min' };
}

function decibels<Type extends 'number' | 'vector'>(
  type: Type,
  label: string,
  help: string,
  range = { min: -400, max: 400 },
): ArgumentEntry<Type> {
  return { label, help, group: 'magnitude', type, unit: 'dB', ...range };
}

function qLimit(label: string, help: string, byDefault: number): ArgumentEntry<'number'> {
  return { label, help, group: 'option', type: 'number', min: 0.05, max: 100, default: byDefault };
}

const ARGUMENTS = {
  preampDb: { ...decibels('number', 'Preamp', 'The gain before the bands.', BAND_LIMITS.gainDb), default: 0 },
  bands: {
    label: 'Bands',
    help: 'Each has a type, a frequency, a gainDb if it is a peak or a shelf, and a q, a bandwidth or a slope. With enabled false, it is switched off.',
    group: 'option',
    type: 'list',
    convertItem: (item, convert): unknown => convertBand(item, convert),
  },
  fitBands: {
    label: 'Number of bands',
    help: 'The fit uses at most this many bands.',
    group: 'order',
    type: 'integer',
    min: 1,
    max: MAX_FITTED_BANDS,
  },
  measurementFrequencies: frequency('vector', 'Measurement frequencies', 'In increasing order.'),
  measurementDb: decibels('vector', 'Measurement', 'The measured level at each frequency.'),
  targetFrequencies: frequency('vector', 'Target frequencies', 'In increasing order.'),
  targetDb: decibels(
    'vector',
    'Target',
    'What the measurement should become; left out, it is flat. Without a measurement, the wanted gain.',
  ),
  targetLevelDb: decibels(
    'number',
    'Target level',
    'Added to the target. Left out, the target is aligned with the measurement.',
  ),
  smoothingOctaves: {
    label: 'Smoothing',
    help: 'The width of the smoothing in octaves, such as 1/6. Left out, 1/12 for a measurement and none for a wanted gain.',
    group: 'option',
    type: 'number',
    min: 0,
    max: 2,
  },
  minFrequency: frequency('number', 'Lowest frequency', 'Below it, no band lies and no error counts.'),
  maxFrequency: frequency('number', 'Highest frequency', 'Above it, no band lies and no error counts.'),
  minQ: qLimit('Lowest Q', 'The limit for the widest fitted band.', 0.2),
  maxQ: qLimit('Highest Q', 'The limit for the narrowest fitted band.', 6),
  maxGainDb: {
    ...decibels('number', 'Largest gain', 'The largest boost or cut of one band.', { min: 0.1, max: 60 }),
    default: 20,
  },
  maxBoostDb: decibels(
    'number',
    'Largest total boost',
    `How far all bands together may raise a dip. Left out, ${DEFAULT_MAX_BOOST_DB} dB for a measurement and no limit for a wanted gain.`,
    { min: 0, max: 120 },
  ),
  maxBoostSlope: {
    label: 'Steepest boost',
    help: 'In dB per octave, for the flanks of a peak that boosts. Steep boosts ring.',
    group: 'option',
    type: 'number',
    min: 1,
    max: 1000,
  },
  fitShelves: flagArgument('Use shelves', 'The fit may use shelves as well as peaks.', true),
} satisfies ArgumentTable;

declare module '../declarations.ts' {
  interface Declarations {
    equalizer: { arguments: typeof ARGUMENTS; designers: 'equalizer' | 'equalizerFit' };
  }
}

const MEASUREMENT: ListedName[] = ['measurementFrequencies', 'measurementDb'];
const TARGET: ListedName[] = ['targetFrequencies', 'targetDb'];
/** They define the error, so they also apply to given bands. */
const CURVE_OPTIONS: ListedName[] = ['smoothingOctaves', 'targetLevelDb', 'minFrequency', 'maxFrequency'];
/** They apply only beside `fitBands`. */
export const FIT_LIMITS: ListedName[] = [
  'minQ',
  'maxQ',
  'maxGainDb',
  'maxBoostDb',
  'maxBoostSlope',
  'fitShelves',
];

export function equalizerOf(spec: Spec): Equalizer {
  const { preampDb = 0, bands = [] } = spec as EqualizerSpec;
  return { preampDb, bands };
}

/**
 * A fitted equalizer as a specification of plain bands, which gives the same filter and can be edited. The curves
 * stay, so the report still has the remaining error.
 *
 * @param result A `parametriceq` design.
 * @example
 * const target = { targetFrequencies: [20, 200, 20000], targetDb: [6, 0, 0] };
 * const fit = await designfilt({ response: 'parametriceq', sampleRate: 48000, fitBands: 1, ...target });
 * editableEqualizer(fit).bands?.length; // => 1
 */
export function editableEqualizer({
  spec,
  equalizer,
}: Pick<DesignResult, 'spec' | 'equalizer'>): EqualizerSpec {
  if (!equalizer)
    throw inputError('bad-argument', 'This design is not an equalizer. Give a parametriceq design.');
  const dropped: string[] = ['fitBands', 'designMethod', ...FIT_LIMITS];
  const kept = Object.entries(spec).filter(([name]) => !dropped.includes(name));
  return { response: spec.response, ...structuredClone(equalizer), ...Object.fromEntries(kept) };
}

function normalize(given: Spec): Spec {
  if (given.fitBands !== undefined && [...MEASUREMENT, ...TARGET].every((name) => !(name in given)))
    throw inputError(
      'missing-target',
      'FitBands needs a curve to fit. Add a measurement, a target, or both.',
      {
        field: 'fitBands',
        relatedOptions: ['measurement', 'target'],
      },
    );
  return withCheckedBands(given);
}

/** Whether the specification has the curve. */
function checkCurve(spec: ResolvedSpec, name: CurveName): boolean {
  const fields = [`${name}Frequencies`, `${name}Db`] as const;
  const missing = fields.filter((field) => !spec.has(field));
  if (missing.length === 2) return false;
  if (missing.length === 1)
    refuse('missing-argument', missing[0], `The ${name} is incomplete. Add ${displayName(missing[0])}.`);
  requireSameLength(spec, fields[1], fields[0]);
  if (spec.vector(fields[0]).length < 2)
    refuse('too-short', fields[0], `The ${name} has one frequency. Give at least two.`);
  requireIncreasing(spec, fields[0]);
  return true;
}

function checkRange(spec: ResolvedSpec, name: CurveName): void {
  const { covered, fitted } = rangesOf(spec.given as EqualizerSpec);
  if (fitted[1] >= MIN_RANGE * fitted[0]) return;
  const [first, last, low, high] = [...covered, ...fitted].map((f) => formatFrequency(f, spec.sampleRate));
  const limits = (['minFrequency', 'maxFrequency'] as const).filter((field) => spec.has(field));
  if (covered[1] < MIN_RANGE * covered[0] || limits.length === 0) {
    const message = `The ${name} starts at ${first} and covers next to nothing below the Nyquist frequency. Check its frequencies and SampleRate.`;
    refuse('empty-range', `${name}Frequencies`, message);
  }
  const message = `The range from ${low} to ${high} leaves nothing to fit. The ${name} covers ${first} to ${last}: set MinFrequency and MaxFrequency within that.`;
  refuse('empty-range', limits[0], message, ...limits.map(remove));
}

function check(spec: ResolvedSpec): void {
  const [main] = (['measurement', 'target'] as const).filter((name) => checkCurve(spec, name));
  if (main) checkRange(spec, main);
  if (!spec.has('fitBands')) return;
  const [minQ, maxQ] = [spec.number('minQ'), spec.number('maxQ')];
  if (minQ > maxQ) {
    const message = `MinQ (${minQ}) must not be above MaxQ (${maxQ}).`;
    refuse('out-of-range', 'minQ', message, setTo('maxQ', minQ), setTo('minQ', maxQ));
  }
}

/** The error is measured on the coefficients, so that it also holds for rounded ones. The preamp does not change it. */
function figures(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const peak = figureRow('Peak', 'gain', Number(peakGainDb(filter).toFixed(6)) + 0, 'dB');
  const fitTarget = fitTargetOf(spec.given as EqualizerSpec);
  if (!fitTarget) return [peak];
  const gain = magnitudeResponse(filter);
  const before = curvesWithGain(fitTarget, () => 0);
  const after = curvesWithGain(fitTarget, (f) => toDecibels(gain(f / spec.nyquist)));
  const row = (name: string, figure: string, reached: number): BandReport =>
    overRange(
      figureRow(name, figure, reached, 'dB'),
      spec,
      after.low / spec.nyquist,
      after.high / spec.nyquist,
    );
  return [
    row('Before', 'RMS error', before.rmsErrorDb),
    row('Remaining', 'RMS error', after.rmsErrorDb),
    row('Remaining', 'largest error', after.maxErrorDb),
    peak,
  ];
}

const FIT = { designer: 'equalizerFit', optimizes: true } as const;
const START_FREQUENCIES = [0.001, 0.004, 0.01, 0.05, 0.125, 0.25, 0.8];

export const PARAMETRIC_EQUALIZER: ResponseDefinition = {
  name: 'parametriceq',
  title: 'Parametric equalizer',
  summary: 'Peaks, shelves and cuts, set by hand or fitted to a measurement.',
  kind: 'iir',
  editor: 'equalizer',
  arguments: ARGUMENTS,
  sets: [
    {
      arguments: ['preampDb'],
      methods: [method('cookbook', 'equalizer', 'bands', MEASUREMENT, TARGET, CURVE_OPTIONS)],
    },
    {
      arguments: ['fitBands', ...MEASUREMENT],
      methods: [method('fit', FIT, TARGET, CURVE_OPTIONS, FIT_LIMITS)],
    },
    { arguments: ['fitBands', ...TARGET], methods: [method('fit', FIT, CURVE_OPTIONS, FIT_LIMITS)] },
  ],
  start: {
    bands: [
      { type: 'lowShelf', frequency: 0.005, gainDb: 3, q: 0.7 },
      { type: 'peak', frequency: 0.05, gainDb: -4, q: 1.4 },
      { type: 'highShelf', frequency: 0.375, gainDb: 2, q: 0.7 },
    ],
    fitBands: 2,
    measurementFrequencies: START_FREQUENCIES,
    measurementDb: [-4, -3, 0, 0, 4, 0, 0],
    targetFrequencies: START_FREQUENCIES,
    targetDb: [4, 3, 0, 0, -4, 0, 0],
  },
  normalize,
  check,
  bands: () => [],
  otherChecks: figures,
};
