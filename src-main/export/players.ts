/** Settings for Equalizer APO, miniDSP and CamillaDSP. An equalizer keeps its bands where the format has them. */
import {
  BAND_TYPES,
  equalizerSections,
  isEnabled,
  qOf,
  type Equalizer,
  type EqualizerBandType,
} from '../../src-shared/equalizer/bands.ts';
import type { Section } from '../../src-shared/filter/filter.ts';
import { scaledSections } from '../../src-shared/filter/rounding.ts';
import { equalizerOf } from '../../src-shared/spec/catalog/equalizer/parametric.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { basisOf } from '../../src-shared/verification/quantize.ts';
import { headerComment } from './header.ts';
import type { ExportModel, ExportStage } from './model.ts';
import { listText, toCommentText } from './text.ts';

const TYPE_NAMES: Record<EqualizerBandType, { apo: string; camilla: string }> = {
  peak: { apo: 'PK', camilla: 'Peaking' },
  lowShelf: { apo: 'LSC', camilla: 'Lowshelf' },
  highShelf: { apo: 'HSC', camilla: 'Highshelf' },
  lowpass: { apo: 'LPQ', camilla: 'Lowpass' },
  highpass: { apo: 'HPQ', camilla: 'Highpass' },
  bandpass: { apo: 'BP', camilla: 'Bandpass' },
  notch: { apo: 'NO', camilla: 'Notch' },
  allpass: { apo: 'AP', camilla: 'Allpass' },
};

/** The shortest digits that read back the same, with no exponent: YAML 1.1 reads 1e-7 as text. */
function decimal(value: number): string {
  const [, sign, first, rest = '', exponent] = /^(-?)(\d)(?:\.(\d+))?e([+-]\d+)$/.exec(String(value)) ?? [];
  if (!exponent) return String(value);
  const power = Number(exponent);
  return (
    sign + (power < 0 ? `0.${'0'.repeat(-power - 1)}${first}${rest}` : (first + rest).padEnd(power + 1, '0'))
  );
}

/** The bands that a stage was designed from, in their own unit of frequency. */
function designedEqualizer({ exact }: ExportModel, { source }: ExportStage): [Equalizer, number] | undefined {
  if (exact.equalizer) return [exact.equalizer, exact.sampleRate ?? 2];
  const { stages } = (exact.spec.stageOf ?? exact.spec) as Spec;
  const item = Array.isArray(stages) && source !== undefined ? stages[source] : undefined;
  const { name, bypass, up, down, ...own } = (item ?? {}) as Spec;
  const spec = own.bands ? basisOf({ sampleRate: exact.sampleRate, ...own }) : undefined;
  return spec && [equalizerOf(spec.given), 2 * spec.nyquist];
}

/**
 * A stage's bands in hertz, each with a Q, which every program that reads these formats knows. `undefined` unless
 * they give exactly its sections, since a design file may have been edited.
 */
function equalizerIn(model: ExportModel, stage: ExportStage): Equalizer | undefined {
  const { sampleRate } = model;
  const [equalizer, ownRate = 2] = designedEqualizer(model, stage) ?? [];
  if (!equalizer || sampleRate === null || stage.filter.kind !== 'sos') return undefined;
  const [expected, actual] = [equalizerSections(equalizer, ownRate).flat(), stage.filter.sos.flat()];
  const isSame = (value: number, index: number): boolean =>
    Math.abs(value - actual[index]) <= 1e-12 * Math.max(1, Math.abs(value));
  if (expected.length !== actual.length || !expected.every(isSame)) return undefined;
  const bands = equalizer.bands.map((band) => ({
    type: band.type,
    frequency: Number(((band.frequency * sampleRate) / ownRate).toPrecision(12)),
    gainDb: band.gainDb,
    q: Number(qOf(band, ownRate).toPrecision(10)),
    enabled: band.enabled,
  }));
  return { preampDb: equalizer.preampDb, bands };
}

/** An equalizer's sections stay as they are, one for each band. Others share their gain, for a device's limited range. */
function biquadsOf(model: ExportModel, stage: ExportStage): Section[] {
  const { filter } = stage;
  return filter.kind === 'sos' && equalizerIn(model, stage) ? filter.sos : scaledSections(filter);
}

function warnOfRate({ warnings, sampleRate }: ExportModel, player: string): void {
  if (sampleRate === null) return;
  const message = `The coefficients are for ${sampleRate} Hz. If ${player} runs at another rate, design the filter for that rate.`;
  warnings.push({ code: 'fixed-rate', message });
}

function apoFilters({ bands }: Equalizer): string[] {
  return bands.map((band) => {
    // Equalizer APO reads exactly three decimals as thousands.
    const frequency = decimal(band.frequency).replace(/\.\d{3}$/, '$&0');
    const gain = BAND_TYPES[band.type].hasGain ? ` Gain ${decimal(band.gainDb ?? 0)} dB` : '';
    const state = isEnabled(band) ? 'ON' : 'OFF';
    return `${state} ${TYPE_NAMES[band.type].apo} Fc ${frequency} Hz${gain} Q ${decimal(band.q ?? 0)}`;
  });
}

export function writeApo(model: ExportModel): string {
  const equalizers = model.stages.map((stage) => equalizerIn(model, stage));
  if (equalizers.includes(undefined)) warnOfRate(model, 'the audio device');
  const filters = model.stages.flatMap((stage, index) => {
    const equalizer = equalizers[index];
    if (equalizer) return apoFilters(equalizer);
    return biquadsOf(model, stage).map((row) => `ON IIR Order 2 Coefficients ${row.map(decimal).join(' ')}`);
  });
  const preampDb = equalizers.reduce((sum, equalizer) => sum + (equalizer?.preampDb ?? 0), 0);
  return [
    `Preamp: ${decimal(Number(preampDb.toPrecision(12)))} dB`,
    ...filters.map((filter, index) => `Filter ${index + 1}: ${filter}`),
    // The comments come last, because some players look for the preamp on the first line.
    // Equalizer APO evaluates what stands between backticks.
    `# Name: ${toCommentText(model.name).replaceAll('`', "'")}`,
    ...(model.sampleRate === null ? [] : [`# Sample rate: ${decimal(model.sampleRate)} Hz`]),
    '',
  ].join('\n');
}

/** The format has no comments. The device adds its feedback terms, so a1 and a2 are negated. */
export function writeMiniDsp(model: ExportModel): string {
  warnOfRate(model, "the device's processor");
  const lines = model.stages
    .flatMap((stage) => biquadsOf(model, stage))
    .flatMap(([b0, b1, b2, , a1, a2], index) => [
      `biquad${index + 1}`,
      ...Object.entries({ b0, b1, b2, a1: -a1, a2: -a2 }).map(([name, value]) => `${name}=${decimal(value)}`),
    ]);
  return `${lines.join(',\n')}\n`;
}

interface CamillaFilter {
  suffix: string;
  type: 'Gain' | 'Biquad' | 'Conv';
  parameters: Record<string, string | number | undefined>;
  isOff?: boolean;
}

function camillaFilters(model: ExportModel, stage: ExportStage): CamillaFilter[] {
  const { filter } = stage;
  const equalizer = equalizerIn(model, stage);
  if (equalizer)
    return [
      { suffix: 'preamp', type: 'Gain', parameters: { gain: equalizer.preampDb } },
      ...equalizer.bands.map((band, index): CamillaFilter => {
        const { type, frequency: freq, gainDb: gain, q } = band;
        const parameters = { type: TYPE_NAMES[type].camilla, freq, gain, q };
        return { suffix: `band${index + 1}`, type: 'Biquad', parameters, isOff: !isEnabled(band) };
      }),
    ];
  if (filter.kind === 'fir') {
    const values = `[\n${listText(filter.b.map(decimal), ' '.repeat(8))}]`;
    return [{ suffix: 'taps', type: 'Conv', parameters: { type: 'Values', values } }];
  }
  return biquadsOf(model, stage).map(([b0, b1, b2, , a1, a2], index) => ({
    suffix: `section${index + 1}`,
    type: 'Biquad',
    parameters: { type: 'Free', b0, b1, b2, a1, a2 },
  }));
}

export function writeCamillaDsp(model: ExportModel): string {
  if (model.stages.some((stage) => !equalizerIn(model, stage))) warnOfRate(model, 'CamillaDSP');
  const filters = model.stages.flatMap((stage) =>
    camillaFilters(model, stage).map((filter) => ({
      ...filter,
      name: `${stage.identifier}_${filter.suffix}`,
    })),
  );
  const definitions = filters.flatMap(({ name, type, parameters }) => [
    `  ${name}:`,
    `    type: ${type}`,
    '    parameters:',
    ...Object.entries(parameters).flatMap(([key, value]) =>
      value === undefined ? [] : `      ${key}: ${typeof value === 'number' ? decimal(value) : value}`,
    ),
  ]);
  return [
    headerComment(model, '#', ['Add these filters and this step to a configuration that has your devices.']),
    '',
    'filters:',
    ...definitions,
    '',
    'pipeline:',
    '  - type: Filter',
    // A JSON string is a YAML string.
    `    description: ${JSON.stringify(toCommentText(model.name))}`,
    '    channels: null # All channels. A list such as [0, 1] chooses some.',
    '    names:',
    ...filters.map(({ name, isOff }) => `      ${isOff ? '# ' : ''}- ${name}`),
    '',
  ].join('\n');
}
