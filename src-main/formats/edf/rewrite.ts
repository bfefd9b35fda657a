// An EDF or BDF output from an EDF or BDF input. Signals that are not filtered keep their own rates.
import { inputError, type Warning } from '../../../src-shared/errors.ts';
import { fix, related, resampleFix } from '../../../src-shared/signal/fixes.ts';
import type { OutputPlan, OutputRequest } from '../codec.ts';
import type { Segment } from './annotations.ts';
import { SignalCopier } from './copy-signal.ts';
import { decimalField, digitalFields, fittedFields, type Range } from './fields.ts';
import {
  digitalLimits,
  MAX_RECORD_BYTES,
  scaleOf,
  VARIANTS,
  type EdfFile,
  type EdfSignal,
  type Variant,
} from './header.ts';
import { Timeline } from './timeline.ts';
import { fittingWriter, RecordWriter, type EdfLayout, type OutputSignal } from './writer.ts';

/** The most records of the input that one of the output may span. */
const MAX_JOINED = 1000;

interface RecordShape {
  /** Records of the input in one of the output. */
  joined: number;
  /** Of each filtered signal. */
  samples: number;
  /** The field of the header. */
  duration: string;
}

/** A record holds a whole number of samples, so a new rate may need longer records. */
function recordShape(
  request: OutputRequest,
  edf: EdfFile,
  filtered: EdfSignal[],
  isContinuous: boolean,
): RecordShape {
  const { signal, sampleRate, options } = request;
  const [{ samples }] = filtered;
  const inputRate = signal.description.sampleRate ?? samples / edf.duration;
  const isOverridden = Math.abs((inputRate * edf.duration) / samples - 1) > 1e-9;
  if (isOverridden && edf.signals.some(({ isAnnotations }) => isAnnotations))
    throw inputError(
      'conflicting-options',
      `${signal.path} states the time of every data record and annotation, and another sample rate would contradict them. Leave the sample rate out, or end the output's name in .csv.`,
      { field: 'sampleRate', ...related('sampleRate') },
    );
  const seconds = samples / inputRate;
  const exact = (sampleRate ?? inputRate) * seconds;
  const bytes = 1.5 * edf.recordBytes + 3 * filtered.length * Math.max(0, exact - samples);
  const limit = isContinuous ? Math.min(MAX_JOINED, MAX_RECORD_BYTES / bytes) : 1;
  for (let joined = 1; joined === 1 || joined <= limit; joined++) {
    const count = Math.round(joined * exact);
    const duration = joined === 1 && !isOverridden ? edf.fields.duration : decimalField(joined * seconds);
    const isStated =
      (joined === 1 && !isOverridden) || Math.abs(Number(duration) / (joined * seconds) - 1) < 1e-5;
    if (!duration || !isStated || Math.abs(count / (joined * exact) - 1) > 1e-9) continue;
    if (count <= samples || bytes <= MAX_RECORD_BYTES) return { joined, samples: count, duration };
  }
  const nearest = Number((Math.max(1, Math.round(exact)) / seconds).toPrecision(12));
  throw inputError(
    'bad-rate',
    `At ${sampleRate} Hz, a data record of ${Number(seconds.toPrecision(8))} s would hold ${Number(exact.toPrecision(8))} samples, which the format cannot store. Choose a rate that gives a whole number and at most ${MAX_RECORD_BYTES >> 20} MB, or end the output's name in .csv.`,
    {
      field: 'resample',
      fixes: options.resample === sampleRate && bytes <= MAX_RECORD_BYTES ? [resampleFix(nearest)] : [],
    },
  );
}

function reservedField({ fields, variant: from }: EdfFile, variant: Variant): string {
  if (variant === from) return fields.reserved;
  const { name, reserved } = VARIANTS[variant];
  return /^[EB]DF\+/.test(fields.reserved) ? name + fields.reserved.slice(3) : reserved;
}

/** Segments start at the nearest sample of one grid, which matters only when the samples are computed anew. */
function timingWarnings(
  { isResampled, sampleRate, startTime }: OutputRequest,
  segments: Segment[],
): Warning[] {
  const isOffGrid = ({ onset }: Segment): boolean => {
    const frame = onset * (sampleRate ?? 1);
    return Math.abs(frame - Math.round(frame)) > 1e-3;
  };
  if (!isResampled || !(startTime || segments.some(isOffGrid))) return [];
  const message = `The data records keep their start times, which fall between the samples at ${sampleRate} Hz. The filtered channels are shifted against them by up to one sample.`;
  return [{ code: 'time-shifted', message }];
}

export function planRewrite(request: OutputRequest, edf: EdfFile, segments: Segment[]): OutputPlan {
  const { work, signal, options, isResampled } = request;
  const variant = request.format === 'bdf' ? 'bdf' : 'edf';
  const { channels } = signal.description;
  const filtered = channels.map(({ column }) => edf.signals[column - 1]);
  const { joined, samples, duration } = recordShape(request, edf, filtered, segments.length === 1);
  const longer = segments.map((segment) => ({ ...segment, records: Math.ceil(segment.records / joined) }));
  const timeline = new Timeline(longer, samples, joined * edf.duration, isResampled ? 0 : 1);
  const isNarrowed = VARIANTS[variant].sampleBytes < VARIANTS[edf.variant].sampleBytes;
  const isFitted = isNarrowed || options.fitRange || options.normalize !== undefined;

  const copier = new SignalCopier(edf, variant, joined);
  const storage = digitalLimits(edf.variant);
  const needsMeasuring = (input: EdfSignal): boolean =>
    filtered.includes(input)
      ? !isFitted && (input.scale.min > storage.min || input.scale.max < storage.max)
      : isNarrowed && !input.isAnnotations;

  const filteredSignal = (input: EdfSignal, source: number, range?: Range): OutputSignal => {
    const { name, fields } = input;
    if (range) return { fields: { ...fields, ...fittedFields(name, range, variant) }, samples, source };
    if (copier.exceedsRange(input)) return { fields, samples, source, limits: digitalLimits(variant) };
    // BDF gives the same physical range finer steps.
    const isWidened = variant !== edf.variant && scaleOf(fields, variant);
    return { fields: isWidened ? { ...fields, ...digitalFields(variant) } : fields, samples, source };
  };
  return {
    encoding: `int${8 * VARIANTS[variant].sampleBytes}`,
    step: 0,
    isScaled: true,
    columns: channels,
    isRandomAccess: false,
    warnings: timingWarnings(request, segments),
    clippingLimit: "the channel's digital range",
    clippingFixes: [fix('Fit the physical range to the result', { fitRange: true })],
    async open(file, frames) {
      await copier.measure(work, edf.signals.filter(needsMeasuring));
      const layoutFor = (ranges: Range[]): EdfLayout => ({
        variant,
        fields: { ...edf.fields, duration, reserved: reservedField(edf, variant) },
        timeline,
        signals: edf.signals.map((input) => {
          const source = filtered.indexOf(input);
          return source < 0 ? copier.copy(input) : filteredSignal(input, source, ranges.at(source));
        }),
      });
      return isFitted
        ? fittingWriter(work, file, { channels: channels.length, frames }, layoutFor)
        : new RecordWriter(file, layoutFor([]));
    },
  };
}
