/** Warnings about round-off and overflow in the code that runs a filter. Every fix has been tried. */
import { peakGain, peakGainsAfter } from '../analysis/peak-gain.ts';
import { FLOAT32_INPUT_POWER } from '../arithmetic/float32-errors.ts';
import { TapwrightError, type OptionFix, type Warning } from '../errors.ts';
import type { ArithmeticOptions, PrecisionName } from '../filter/arithmetic.ts';
import { precisionFix } from '../filter/design-arithmetic.ts';
import type { ArithmeticFault } from '../filter/headline.ts';
import { formatNumber } from '../format.ts';
import { fromDecibels, toDecibels } from '../numeric/decibels.ts';
import type { Implementation } from './implementation.ts';
import { SUFFICIENT_ATTENUATION_DB } from './quantize.ts';

/** Passband ripple alone stays below this. */
const MAX_GAIN_DB = 1;
/** Whatever the stopband, float32 should be no noisier than 13-bit samples. */
const MIN_FLOAT32_RANGE_DB = 80;
/** The input level that Arm's manual advises for its q31 biquads. */
const MIN_CMSIS_SAFE_INPUT = 0.25;
const SINE_POWER = 1 / 2;

function noiseWarning({ result: { report }, dataBits }: Implementation): string | undefined {
  const { noiseDb = -Infinity } = report.arithmetic ?? {};
  const range = toDecibels(Math.sqrt(dataBits ? SINE_POWER : FLOAT32_INPUT_POWER)) - noiseDb;
  const attenuation = Math.max(
    0,
    ...report.bands.map(({ figure, wanted }) => (figure === 'attenuation' ? (wanted ?? 0) : 0)),
  );
  const subject = dataBits ? `With ${dataBits}-bit samples, round-off noise` : 'In float32, round-off noise';
  const level = `${subject} is ${formatNumber(range, 3)} dB below ${dataBits ? 'a full-scale sine' : 'the input'}`;
  if (range < attenuation)
    return `${level}, which hides a stopband attenuation of ${formatNumber(attenuation, 3)} dB.`;
  if (!dataBits)
    return range < MIN_FLOAT32_RANGE_DB ? `${level}, because poles lie close to the unit circle.` : undefined;
  const steps = fromDecibels(noiseDb) * 2 ** (dataBits - 1);
  return steps > 1 && range < SUFFICIENT_ATTENUATION_DB
    ? `${level}: ${formatNumber(steps, 2)} steps RMS.`
    : undefined;
}

function limitCycleWarning({ result, dataBits }: Implementation): string | undefined {
  const steps = result.report.arithmetic?.limitCycle ?? 0;
  if (!dataBits || toDecibels(steps * 2 ** (1 - dataBits)) < -SUFFICIENT_ATTENUATION_DB) return undefined;
  return `After the input falls silent, a limit cycle of up to ${steps} ${steps === 1 ? 'step' : 'steps'} can remain.`;
}

function clippingWarning({ result, stages, dataBits }: Implementation): string | undefined {
  const safeInput = result.report.arithmetic?.safeInput ?? 1;
  if (!dataBits || toDecibels(safeInput) >= -MAX_GAIN_DB) return undefined;
  const gainDb = toDecibels(peakGain(stages));
  if (!(gainDb > MAX_GAIN_DB)) return undefined;
  const level = `${formatNumber(gainDb, 3)} dB`;
  return `The gain peaks at +${level}, so the output clips unless a sine at that frequency stays ${level} below full scale. Lower the input or the filter's gain.`;
}

/** A sine that fits both the input and the output may still overflow between two stages. */
function innerGainText({ stages }: Implementation): string | undefined {
  if (stages.length === 1) return undefined;
  const peaks = peakGainsAfter(stages).map(toDecibels);
  const highest = Math.max(...peaks);
  if (!(highest - Math.max(0, peaks[peaks.length - 1]) > MAX_GAIN_DB)) return undefined;
  const index = peaks.indexOf(highest);
  return ` After stage ${index + 1} ("${stages[index].name}") the gain peaks at +${formatNumber(highest, 3)} dB.`;
}

/** CMSIS-DSP has no integer bits in its states, or between its stages. */
function headroomWarning(implementation: Implementation): string | undefined {
  const { result, target, dataBits } = implementation;
  if (!target || !dataBits) return undefined;
  const safeInput = result.report.arithmetic?.safeInput ?? 1;
  const cause = innerGainText(implementation);
  // A gain that reaches the output has a warning of its own, but that does not tell of wrapping around.
  const wraps = dataBits > 16;
  if (!cause && (clippingWarning(implementation) ? !wraps : safeInput >= MIN_CMSIS_SAFE_INPUT))
    return undefined;
  const level = safeInput > 0 ? `an input above ${formatNumber(safeInput, 3)} of full scale` : 'any input';
  return `In CMSIS-DSP, ${level} may overflow, and samples then ${wraps ? 'wrap around' : 'saturate'}.${cause ?? ''}`;
}

/** Each code needs its words in the headline, which would otherwise call the filter good. */
const CHECKS: { [Code in ArithmeticFault]?: (implementation: Implementation) => string | undefined } = {
  'round-off-noise': noiseWarning,
  'limit-cycle': limitCycleWarning,
  'output-clips': clippingWarning,
  'little-headroom': headroomWarning,
};

/** Whether a warning is about running the filter, and not about its coefficients. */
export function isArithmeticWarning({ code }: Warning): boolean {
  return code in CHECKS;
}

/** What to use in place of CMSIS-DSP in this precision. */
function cmsisAlternatives({ precision }: Implementation): OptionFix[] {
  const wider: PrecisionName[] =
    precision === 'q15' ? ['q31', 'float32'] : [precision === 'q31' ? 'float32' : 'q31'];
  const inC = (name: string): OptionFix => ({
    label: `Use Tapwright's C code in ${name}`,
    options: { precision: name, target: false },
  });
  return [
    ...wider.map((other) => ({ label: `Use ${other}`, options: { precision: other, target: 'cmsis' } })),
    inC(precision === 'float32' ? 'float64' : precision),
  ];
}

/** Other arithmetics, cheapest first. */
function alternatives({ precision, dataBits }: Implementation, given: ArithmeticOptions): OptionFix[] {
  const wider = precision === 'fixed' && dataBits ? [16, 24, 32].filter((bits) => bits > dataBits) : [];
  const others: PrecisionName[] = ['q31', 'float32', 'float64'];
  return [
    ...wider.map((bits) => ({ label: `Use ${bits}-bit samples`, options: { dataBits: bits } })),
    ...others.filter((other) => other !== precision).map((other) => precisionFix(other, given)),
  ];
}

/** `measure` implements the same design with other options. An unstable filter has a warning of its own. */
export function arithmeticWarnings(
  implementation: Implementation,
  options: ArithmeticOptions,
  measure: (options: ArithmeticOptions) => Implementation,
): Warning[] {
  const { report } = implementation.result;
  if (implementation.precision === 'float64' || !report.stable) return [];
  const known = new Set(report.warnings.map(({ code }) => code));
  return Object.entries(CHECKS).flatMap(([code, check]) => {
    const message = check(implementation);
    if (!message) return [];
    const cures = (fix: OptionFix): boolean => {
      // No word length lowers a gain.
      if (check === clippingWarning && !String(fix.options.precision).startsWith('float')) return false;
      try {
        const other = measure({ ...options, ...fix.options });
        if (other.precision === 'float64') return true;
        return other.result.report.warnings.every((warning) => known.has(warning.code)) && !check(other);
      } catch (error) {
        if (error instanceof TapwrightError) return false;
        throw error;
      }
    };
    if (implementation.target)
      return { code, message, fixes: cmsisAlternatives(implementation).filter(cures) };
    const fix = alternatives(implementation, options).find(cures);
    return { code, message, fixes: fix ? [fix] : [] };
  });
}
