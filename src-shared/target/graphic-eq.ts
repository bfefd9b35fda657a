import { readCommands } from '../spec/equalizer-text/commands.ts';
import { badTarget } from './rows.ts';

/** The GraphicEQ line of Equalizer APO's text as a table, with its preamp added, and notes on the other lines. */
export function graphicEqTable(text: string): { table: string; notes: string[] } {
  const { commands, warnings } = readCommands(text);
  const curves = commands.filter((command) => 'graphicEq' in command);
  if (curves.length === 0)
    throw badTarget(
      'These are the bands of an equalizer, not a curve. Give the file as a specification or a filter.',
    );
  const other = curves[1] ?? commands.find((command) => !('graphicEq' in command || 'preampDb' in command));
  if (other)
    throw badTarget(
      'A target is one GraphicEQ line, and this line also filters. Keep one of them.',
      other.line,
    );
  const preampDb = commands.reduce((sum, command) => sum + ('preampDb' in command ? command.preampDb : 0), 0);
  const rows = curves[0].graphicEq.map(([frequency, gainDb]) => `${frequency},${gainDb + preampDb}`);
  return {
    table: ['Frequency (Hz),Gain (dB)', ...rows].join('\n'),
    notes: warnings.map(({ message }) => message),
  };
}
