// An EDF or BDF output from another format.
import { inputError, type Warning } from '../../../src-shared/errors.ts';
import { related } from '../../../src-shared/signal/fixes.ts';
import type { ChannelName } from '../../../src-shared/signal/info.ts';
import type { OutputPlan, OutputRequest } from '../codec.ts';
import { unknownRateError } from '../signal.ts';
import { asciiText, decimalField, fittedFields } from './fields.ts';
import { VARIANTS } from './header.ts';
import { Timeline } from './timeline.ts';
import { fittingWriter } from './writer.ts';
import { convertedColumns } from '../conversion.ts';

/** The most that the specification recommends for a data record. */
const RECORD_BYTES = 61440;
/** Relative errors of the rate: one that is only floating-point rounding, and the most that is accepted. */
const [EXACT, MAX_RATE_ERROR] = [1e-9, 1e-4];

/** What EDF+ prescribes for an unknown patient, recording and start. */
const ANONYMOUS = {
  patient: 'X X X X',
  recording: 'Startdate X X X X',
  startDate: '01.01.85',
  startTime: '00.00.00',
};

interface RecordShape {
  samples: number;
  duration: string;
  rateError: number;
}

/** By preference, the record states the rate exactly, divides the signal without a rest, and lasts about a second. */
function chooseRecord(sampleRate: number, frames: number, frameBytes: number): RecordShape | undefined {
  let best: (RecordShape & { costs: number[] }) | undefined;
  for (let samples = 1; samples <= RECORD_BYTES / frameBytes; samples++) {
    const seconds = samples / sampleRate;
    const duration = decimalField(seconds);
    const rateError = Math.abs(Number(duration) / seconds - 1);
    if (!duration || rateError > MAX_RATE_ERROR) continue;
    const padding = (samples - (frames % samples)) % samples;
    const digitsLost = Math.ceil(Math.log10(Math.max(1, rateError / EXACT)));
    // Padding of more than the signal's own length is worse than an inexact rate.
    const costs = [Number(padding > frames), digitsLost, padding, Math.abs(Math.log(seconds))];
    const difference = best?.costs.map((cost, rank) => costs[rank] - cost).find(Boolean) ?? -1;
    if (difference < 0) best = { samples, duration, rateError, costs };
  }
  return best;
}

/** A table's name may end in its unit, which has a field of its own here. */
function labelOf({ name, unit }: ChannelName): string {
  const suffix = [`(${unit})`, `[${unit}]`].find((ending) => name.endsWith(ending));
  return asciiText(suffix ? name.slice(0, -suffix.length).trim() : name);
}

export function planEdfOutput(request: OutputRequest): OutputPlan {
  const { work, signal, sampleRate } = request;
  const variant = request.format === 'bdf' ? 'bdf' : 'edf';
  const { name, sampleBytes, reserved } = VARIANTS[variant];
  if (sampleRate === null) throw unknownRateError(signal, `which ${name} has to state`);
  const { columns: all } = signal.description;
  const { columns } = convertedColumns(request);
  const warnings: Warning[] = [];
  const dropped = all.filter(
    (column) => !columns.includes(column) && !['time', 'index'].includes(column.role),
  );
  const quoted = (list: ChannelName[]): string => list.map((column) => `"${column.name}"`).join(', ');
  if (dropped.length > 0)
    warnings.push({
      code: 'columns-dropped',
      message: `Only signals are written, so these columns were left out: ${quoted(dropped)}.`,
    });
  const shortened = columns.filter(
    (column) => labelOf(column).length > 16 || asciiText(column.unit ?? '').length > 8,
  );
  if (shortened.length > 0)
    warnings.push({
      code: 'names-shortened',
      message: `${name} holds 16 characters of a name and 8 of a unit, so these were shortened: ${quoted(shortened)}.`,
    });

  return {
    encoding: `int${8 * sampleBytes}`,
    step: 0,
    isScaled: true,
    columns,
    isRandomAccess: false,
    warnings,
    clippingLimit: "the channel's digital range",
    clippingFixes: [],
    async open(file, frames) {
      const record = chooseRecord(sampleRate, frames, columns.length * sampleBytes);
      if (!record)
        throw inputError(
          'bad-rate',
          `${name} cannot state a rate of ${sampleRate} Hz. Write a table, or resample the signal.`,
          { field: 'resample', ...related('resample') },
        );
      const { samples, duration, rateError } = record;
      const segments = [{ firstRecord: 0, records: Math.ceil(frames / samples), onset: 0 }];
      const writer = fittingWriter(work, file, { channels: columns.length, frames }, (ranges) => ({
        variant,
        fields: { ...ANONYMOUS, duration, reserved },
        timeline: new Timeline(segments, samples, Number(duration), 0),
        signals: columns.map((column, source) => ({
          fields: {
            label: labelOf(column),
            unit: asciiText(column.unit ?? ''),
            ...fittedFields(column.name, ranges[source], variant),
            transducer: '',
            prefiltering: '',
            reserved: '',
          },
          samples,
          source,
        })),
      }));
      const message = `${name} states the duration of a record in eight characters, so ${sampleRate} Hz became ${samples / Number(duration)} Hz.`;
      if (rateError > EXACT) writer.warnings?.push({ code: 'rate-rounded', message });
      return writer;
    },
  };
}
