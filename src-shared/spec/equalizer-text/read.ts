/** Equalizer settings as designs: one for each channel that has its own. */
import { inputError, type Warning } from '../../errors.ts';
import { importCoefficientObject } from '../../coefficients/import.ts';
import { filterOf } from '../../filter/result.ts';
import { sectionsOf } from '../../filter/zero-pole-gain.ts';
import { excerpt, formatList } from '../../format.ts';
import type { Spec } from '../../specification.ts';
import type { ScriptDesign, ScriptReading } from '../script/reading.ts';
import { readCommands, type Command } from './commands.ts';

function checkGraphicEq(commands: Command[]): Warning[] {
  return commands.flatMap((command) => {
    if (!('graphicEq' in command)) return [];
    const { line, graphicEq } = command;
    if (graphicEq.every(([, gainDb]) => gainDb === 0))
      return {
        code: 'equalizer-note',
        message: `Line ${line}: This GraphicEQ is flat, and was passed over.`,
      };
    throw inputError(
      'graphic-eq',
      `Line ${line}: GraphicEQ is a curve, not a list of bands. Give it as the target of ` +
        "designfilt('parametriceq','FitBands',10,'SampleRate',48000), which fits bands to it.",
      { place: { line }, relatedOptions: ['target'] },
    );
  });
}

/** Bands hold at any sample rate. Filters that are given by coefficients follow them as a stage, and fix the rate. */
function specOf(
  commands: Command[],
  sampleRate: number | undefined,
): Pick<ScriptDesign, 'spec' | 'holdsAtAnyRate'> {
  const total = commands.reduce((sum, command) => sum + ('preampDb' in command ? command.preampDb : 0), 0);
  const preampDb = Number(total.toPrecision(12));
  const bands = commands.flatMap((command) => ('band' in command ? command.band : []));
  const sos = commands.flatMap((command) =>
    'b' in command ? sectionsOf(filterOf(importCoefficientObject({ b: command.b, a: command.a }))) : [],
  );
  const equalizer: Spec = { response: 'parametriceq', preampDb, bands };
  const rate = sampleRate ? { sampleRate } : {};
  if (sos.length === 0) return { spec: { ...equalizer, ...rate }, holdsAtAnyRate: true };
  const stages = [...(bands.length > 0 || preampDb !== 0 ? [equalizer] : []), { sos }];
  return { spec: { response: 'cascade', stages, ...rate } };
}

/** The commands of each channel. Channels with the same commands share an entry, and those with none have no entry. */
function byChannel(commands: Command[]): { channels: string[]; commands: Command[] }[] {
  const groups = new Map<string, { channels: string[]; commands: Command[] }>();
  for (const channel of new Set(['L', 'R', ...commands.flatMap(({ channels = [] }) => channels)])) {
    const own = commands.filter(({ channels }) => !channels || channels.includes(channel));
    const key = JSON.stringify(own.map(({ line, channels, ...content }) => content));
    if (own.length > 0)
      groups.set(key, { channels: [...(groups.get(key)?.channels ?? []), channel], commands: own });
  }
  return [...groups.values()];
}

/** Reads the text of Equalizer APO, REW or AutoEq, in the form in which a script's designs are listed. */
export function readEqualizerText(text: string): ScriptReading {
  const { commands: all, warnings } = readCommands(text);
  warnings.push(...checkGraphicEq(all));
  const commands = all.filter((command) => !('graphicEq' in command));
  const sampleRate = Number(/^# Sample rate: ([\d.]+) Hz\s*$/m.exec(text)?.[1]) || undefined;
  const groups = commands.length > 0 ? byChannel(commands) : [{ channels: [], commands }];
  const isByChannel = commands.some(({ channels }) => channels);
  const designs = groups.map(({ channels, commands: own }): ScriptDesign => {
    const names = excerpt(formatList(channels));
    const count = own.filter((command) => !('preampDb' in command)).length;
    const message = `In Equalizer APO these settings apply only to ${names}. Here they apply to every channel that is filtered.`;
    return {
      line: (own.find((command) => command.channels) ?? own[0])?.line ?? 1,
      name: isByChannel ? `Channel ${names}` : 'Equalizer',
      description: `${count} filter${count === 1 ? '' : 's'}`,
      ...specOf(own, sampleRate),
      zeroPhase: false,
      unknowns: [],
      warnings: isByChannel ? [{ code: 'equalizer-channel', message, relatedOptions: ['columns'] }] : [],
    };
  });
  return { language: 'matlab', format: 'apo', designs, unknowns: [], errors: [], warnings };
}
