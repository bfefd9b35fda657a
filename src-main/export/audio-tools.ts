import { peakGainsAfter } from '../../src-shared/analysis/peak-gain.ts';
import { inputError } from '../../src-shared/errors.ts';
import type { Filter, Section } from '../../src-shared/filter/filter.ts';
import { scaledSections } from '../../src-shared/filter/rounding.ts';
import { headerComment } from './header.ts';
import type { ExportModel, ExportStage } from './model.ts';
import { numberText, wrapItems } from './text.ts';

/** Systems limit a command line to about a megabyte, and Linux one argument to 128 kB. */
const MAX_SOX_TAPS = 16_384;
const MAX_ARGUMENT_LENGTH = 128_000;

/** `afir` normalizes the response unless told not to. Version 5 also doubles it, and needs it once for each channel. */
const AFIR_GRAPHS = {
  'ffmpeg 7': 'afir=irnorm=-1:irfmt=mono',
  'ffmpeg 5, mono': 'afir=gtype=none:irgain=0.5',
  'ffmpeg 5, stereo': '"[1]pan=stereo|c0=c0|c1=c0[h];[0][h]afir=gtype=none:irgain=0.5"',
};

function afirAdvice(): string {
  const commands = Object.entries(AFIR_GRAPHS).map(
    ([use, graph]) => `\n  ${use}: ffmpeg -i in.wav -i filter.wav -lavfi ${graph} out.wav`,
  );
  return `Run it with "tapwright filter", or export it as filter.wav, at the signal's sample rate, for afir:${commands.join('')}`;
}

function refuseLength(tool: string, advice: string): never {
  throw inputError('too-large', `This filter is too long for the command line of ${tool}. ${advice}`, {
    fixes: [{ label: 'Export the impulse response', options: { format: 'wav' } }],
  });
}

/** Both tools count in whole hertz. */
function wholeRate({ sampleRate }: ExportModel): number | undefined {
  return sampleRate !== null && Number.isInteger(sampleRate) ? sampleRate : undefined;
}

/** sox clips between effects, so the sections are scaled, and `gain` is applied by the last. */
function soxEffects(filter: Filter, gain: number): string[] {
  if (filter.kind !== 'fir')
    return scaledSections(filter).map((row, index, { length }) => {
      const scaled = row.map((value, column) => (index === length - 1 && column < 3 ? gain * value : value));
      return `biquad ${scaled.map(numberText).join(' ')}`;
    });
  const b = filter.b.map((tap) => gain * tap);
  // sox takes the middle tap for time 0, and a lone argument for a file name.
  const padding = Array<number>(Math.max(1, b.length - 1)).fill(0);
  const centered = [...padding, ...b, ...(b.length === 1 ? padding : [])];
  return wrapItems(['fir', ...centered.map(numberText)], ' ');
}

/**
 * A gain for each stage after which no stage's output but the last peaks above 1. With P_k the peak gain after
 * stage k, s_k = min(1, 1 / P_k) and s_last = 1, stage k gets s_k / s_(k-1). The product of the gains is 1.
 */
function headroomGains(stages: ExportStage[]): number[] {
  const peaks = peakGainsAfter(stages.slice(0, -1));
  const scales = [...peaks.map((peak) => (peak > 1 && peak < Infinity ? 1 / peak : 1)), 1];
  return scales.map((scale, index) => scale / (scales[index - 1] ?? 1));
}

export function writeSox(model: ExportModel): string {
  const filters = model.stages.map(({ filter }) => filter);
  const taps = filters.reduce((sum, filter) => sum + (filter.kind === 'fir' ? filter.b.length : 0), 0);
  if (taps > MAX_SOX_TAPS) refuseLength('sox', 'Run it with "tapwright filter".');
  const gains = headroomGains(model.stages);
  const rate = wholeRate(model);
  const notes = [`Usage: sh ${model.identifier}.sh INPUT [sox's output options] OUTPUT`];
  if (rate) notes.push(`A file with another sample rate is converted to ${rate} Hz for filtering.`);
  if (taps > 0) notes.push("The zeros before the taps undo sox's removal of the delay.");
  if (gains.some((gain) => gain !== 1))
    notes.push('Gain was moved to later stages, because sox clips between effects.');
  const effects = [
    ...(rate ? [`rate -v ${rate}`] : []),
    ...filters.flatMap((filter, index) => soxEffects(filter, gains[index])),
  ];
  return `#!/bin/sh\n${headerComment(model, '#', notes)}\n\nsox "$@" \\\n  ${effects.join(' \\\n  ')}\n`;
}

function ffmpegSection([b0, b1, b2, , a1, a2]: Section): string {
  const values = Object.entries({ b0, b1, b2, a0: 1, a1, a2 }).map(([name, value]) => `${name}=${value}`);
  return `biquad=${values.join(':')}:precision=f64`;
}

function ffmpegFilters({ filter }: ExportStage): string[] {
  if (filter.kind !== 'fir') return scaledSections(filter).map(ffmpegSection);
  const taps = wrapItems(filter.b.map(String), ' ').join(' \\\n');
  return [`aiir=format=tf:process=d:normalize=0:precision=dbl:gains=1:poles=1:zeros='${taps}'`];
}

export function writeFfmpeg(model: ExportModel): string {
  const rate = wholeRate(model);
  const notes = [
    `Usage: sh ${model.identifier}.sh INPUT [ffmpeg's output options] OUTPUT`,
    'ffmpeg writes WAV files with 16 bits unless told otherwise, as with -c:a pcm_f32le.',
  ];
  if (rate) notes.push(`A file with another sample rate is converted to ${rate} Hz.`);
  const format = `aformat=sample_fmts=dblp${rate ? `:sample_rates=${rate}` : ''}`;
  const graph = [format, ...model.stages.flatMap(ffmpegFilters)].join(',\\\n');
  if (graph.length > MAX_ARGUMENT_LENGTH) refuseLength('ffmpeg', afirAdvice());
  return `#!/bin/sh
${headerComment(model, '#', notes)}

input=$1
shift
ffmpeg -i "$input" -af "\\
${graph}" "$@"
`;
}
