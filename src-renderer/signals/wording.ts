/** The window's name for each option that the engine's messages give as a flag. */
const LABELS: Record<string, string> = {
  'sample-rate': 'Sample rate',
  columns: 'Filter',
  separator: 'Separator',
  decimal: 'Decimal mark',
  'text-encoding': 'Text encoding',
  'data-line': 'Samples from line',
  'header-line': 'Names in line',
  'time-column': 'Time column',
  'time-unit': 'Time unit',
  'date-order': 'Date order',
  'zero-phase': 'Zero phase',
  'compensate-delay': 'Delay removed',
  'steady-state': 'Steady start',
  missing: 'Missing values',
  resample: 'Resample to',
  encoding: 'Encoding',
  normalize: 'Normalise to',
  dither: 'Dither',
  continuous: 'One recording',
};

const VALUE = /[\d.]*\d|HZ|none|comma|point|dmy|interpolate|split|(?:pcm|float)\d\d/;
const FLAG = new RegExp(`(\\b[Aa]dd )?--([a-z-]+)(?: (${VALUE.source})\\b)?`, 'g');

/** A message with the window's controls in place of the command line's flags. */
export function inWindowTerms(message: string): string {
  return message
    .replace(/, or [^,.]* with --force/, '')
    .replace(FLAG, (whole, verb: string | undefined, flag: string, value: string | undefined) => {
      if (!Object.hasOwn(LABELS, flag)) return whole;
      const setting = value && value !== 'HZ' ? `${LABELS[flag]}: ${value}` : LABELS[flag];
      return `${verb?.replace('Add', 'Choose').replace('add', 'choose') ?? ''}“${setting}”`;
    });
}

/** The sentences of a message before its cure, for when buttons offer that. */
export function causeOf(message: string): string {
  return inWindowTerms(message.replace(/ (Add|Give|Use|Redesign|Check) [^]*$/, ''));
}
