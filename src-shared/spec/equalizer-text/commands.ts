/** Splits the text of Equalizer APO, REW or AutoEq into commands, and names every line that it does not use. */
import { inputError, type Warning } from '../../errors.ts';
import { excerpt } from '../../format.ts';
import { checkTextLength } from '../script/run.ts';
import { LineError, NUMBER, readFilterLine, toNumber, type FilterLine } from './filter-line.ts';

type Content = FilterLine | { preampDb: number } | { graphicEq: [frequency: number, gainDb: number][] };

/** A line that changes the signal, and the channels that it applies to: all, where there are none. */
export type Command = Content & { line: number; channels?: string[] };

const MAX_LINES = 10_000;
/** A GraphicEQ line with a thousand points has about 15,000 characters. */
const MAX_LINE_LENGTH = 200_000;
const MAX_FILTER_LENGTH = 4000;
const MAX_LISTED_LINES = 5;

const CONDITION = 'Conditions are not evaluated. Keep only the lines that apply.';
const EFFECT = 'This effect is not a fixed filter. Remove the line.';
/** Without these commands the filter would be another one, so they are refused. */
const UNSUPPORTED = new Map([
  ['include', 'Other files are not read. Put the lines of that file in place of this one.'],
  [
    'convolution',
    'An equalizer holds no impulse response. Remove the line, and use that file as a second filter.',
  ],
  ['delay', 'An equalizer holds no delay. Remove the line if the timing does not matter.'],
  [
    'copy',
    'An equalizer does not mix channels. Remove the line, and the filters of any channel that it makes.',
  ],
  ...['if', 'elseif', 'else'].map((name): [string, string] => [name, CONDITION]),
  ...['vstplugin', 'loudnesscorrection'].map((name): [string, string] => [name, EFFECT]),
]);

/** REW's equalizer types that Equalizer APO's reference names. Some others define Q in another way. */
const KNOWN_EQUALIZER = /^(?:Generic|FBQ2496|Equali[sz]er APO)$/i;
const FILTER = /^Filter[^:]{0,40}?:? ?\b(ON|OFF) (.*)$/i;
/** REW's table has the columns Number, Enabled, Control, Type, Frequency, Gain and Q. */
const TABLE_ROW = /^\d+ (True|False) \w+ (\S+)(?: (\S+))?(?: (\S+))?(?: (\S+))?/i;
const CHANNEL_NUMBERS = new Map([
  ['1', 'L'],
  ['2', 'R'],
]);

function asFilterLine(text: string): string {
  const [, enabled, type, frequency, gain, q] = TABLE_ROW.exec(text) ?? [];
  if (!enabled) return text;
  const start = `Filter: ${/true/i.test(enabled) ? 'ON' : 'OFF'}`;
  // The columns of other types vary.
  if (!/^(?:PK|Modal|[LH]S_Q)$/i.test(type)) return `${start} ${type.replace(/^(?!None$).*/i, '$&(table)')}`;
  return `${start} ${type.replace('_Q', 'C')} Fc ${frequency} Hz Gain ${gain} dB Q ${q}`;
}

function readGraphicEq(text: string): Content {
  // A comma is a decimal point only where there is no period.
  const words = (text.includes('.') ? text : text.replaceAll(',', '.')).split(/[ ;,]+/).filter(Boolean);
  const values = words.map(Number);
  if (values.length % 2 === 1 || !values.every(Number.isFinite))
    throw new LineError('GraphicEQ takes pairs of a frequency and a gain, as in "25 6; 40 4.5".');
  const pairs = values.flatMap((value, index): [number, number][] =>
    index % 2 === 0 ? [[value, values[index + 1]]] : [],
  );
  return { graphicEq: pairs.sort(([first], [second]) => first - second) };
}

class CommandReader {
  readonly commands: Command[] = [];
  /** What was assumed or passed over on the line that was read last. */
  notes: string[] = [];
  private channels: string[] | undefined;
  private device: string | undefined;
  private usedDevice: string | undefined;
  /** REW writes a title, notes and the measurement's name above its filters. */
  private isInRewHeader: boolean;

  constructor(isFromRew: boolean) {
    this.isInRewHeader = isFromRew;
  }

  read(text: string, line: number): void {
    this.notes = [];
    const content = this.contentOf(text);
    if (!content) return;
    if (this.device && (this.usedDevice ??= this.device) !== this.device) {
      this.usedDevice = this.device;
      throw new LineError('It is for another device than the lines above. Keep the lines of one device.');
    }
    this.commands.push({ ...content, line, channels: this.channels });
  }

  private contentOf(text: string): Content | undefined {
    const [, state, filter] = FILTER.exec(asFilterLine(text)) ?? [];
    const [, written = '', value = ''] = /^(Preamp(?= )|[A-Za-z]+(?= ?:))[ :]*(.*)$/i.exec(text) ?? [];
    const name = written.toLowerCase();
    if ((state || name === 'preamp') && text.includes('`'))
      throw new LineError('Expressions are not evaluated. Write the value itself.');
    if (state) return this.filter(filter, /on/i.test(state));
    if (name === 'graphiceq') return readGraphicEq(value);
    if (name === 'preamp') {
      const [, gain, rest = ''] = new RegExp(`^(${NUMBER})(?: ?dB\\b(.*))?$`, 'i').exec(value) ?? [];
      if (!gain) throw new LineError('A preamp is written as "Preamp: -6 dB".');
      if (/:|\bFc\b/i.test(rest))
        throw new LineError('Another command follows the preamp. Give each command its own line.');
      return { preampDb: toNumber(gain) };
    }
    const reason = UNSUPPORTED.get(name);
    if (reason && !(name === 'delay' && /^0(?:[.,]0*)? ?(?:ms|samples)$/.test(value)))
      throw new LineError(reason);
    if (/^Filter(?: ?\d+)? ?:/i.test(text))
      throw new LineError('A filter is written as "Filter 1: ON PK Fc 1000 Hz Gain -3 dB Q 1.4".');
    // A damaged filter must not pass for a part of the header.
    if (/\b(?:ON|OFF) \w+ .{0,20}Fc\b|Preamp ?:/i.test(text)) this.isInRewHeader = false;
    this.control(name, value);
    return undefined;
  }

  private filter(text: string, isOn: boolean): Content | undefined {
    this.isInRewHeader = false;
    try {
      if (text.length > MAX_FILTER_LENGTH) throw new LineError('The line is too long for a filter.');
      const filter = readFilterLine(text, this.notes);
      if (!filter || isOn) return filter;
      if ('band' in filter) return { band: { ...filter.band, enabled: false } };
    } catch (error) {
      if (isOn || !(error instanceof LineError)) throw error;
    }
    this.notes = ['It is switched off and cannot be a band, so it was left out.'];
    return undefined;
  }

  private control(name: string, value: string): void {
    const isAll = /(?:^|[ ;,])all(?:$|[ ;,])/i.test(value);
    if (name === 'channel') {
      const words = value.toUpperCase().split(/[ ,]+/);
      this.channels = isAll ? undefined : words.map((word) => CHANNEL_NUMBERS.get(word) ?? word);
    } else if (name === 'device') {
      this.device = isAll ? undefined : value;
      if (!isAll) this.notes.push('The lines for this device are applied to any signal.');
    } else if (/^equali[sz]er$/.test(name)) {
      if (!KNOWN_EQUALIZER.test(value))
        this.notes.push(
          "Its filters are read as those of REW's Generic equalizer. A device may define Q otherwise.",
        );
    } else if (!this.isInRewHeader)
      this.notes.push('It was passed over, because it is no command that filters.');
  }
}

function listed(entries: string[]): string {
  const more = entries.length - MAX_LISTED_LINES;
  return [...entries.slice(0, MAX_LISTED_LINES), ...(more > 0 ? [`And ${more} more.`] : [])].join('\n');
}

/** Throws one error for all the lines that cannot be left out. */
export function readCommands(source: string): { commands: Command[]; warnings: Warning[] } {
  checkTextLength(source);
  const lines = source.split(/\r\n|[\r\n]/, MAX_LINES + 1);
  if (lines.length > MAX_LINES || lines.some(({ length }) => length > MAX_LINE_LENGTH))
    throw inputError(
      'too-large',
      `Equalizer settings may have ${MAX_LINES} lines of ${MAX_LINE_LENGTH} characters. Keep those of one equalizer.`,
    );
  const isFromRew = /^\W{0,4}(?:Filter Settings file|Number\s+Enabled\s)/im.test(source);
  const reader = new CommandReader(isFromRew);
  const errors: { line: number; message: string }[] = [];
  const notes: string[] = [];
  lines.forEach((written, index) => {
    // \s covers the byte-order mark and no-break spaces.
    const text = written
      .replace(/\s+/g, ' ')
      .replace(/[−–]/g, '-')
      .trim()
      .replace(/(?:^| )#.*/, '');
    if (text === '' || text.startsWith('```')) return;
    const line = index + 1;
    const about = (message: string): string => `Line ${line} ("${excerpt(text, 32)}"): ${message}`;
    try {
      reader.read(text, line);
      // REW does write thousands that way.
      notes.push(...reader.notes.filter((note) => !(isFromRew && note.includes('thousands'))).map(about));
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      errors.push({ line, message: about(error.message) });
    }
  });
  if (errors.length > 0)
    throw inputError('unsupported-line', listed(errors.map(({ message }) => message)), {
      place: { line: errors[0].line },
    });
  const warnings = notes.length > 0 ? [{ code: 'equalizer-note', message: listed(notes) }] : [];
  return { commands: reader.commands, warnings };
}
