import { inputError, type Advice } from '../errors.ts';
import { fix, related } from './fixes.ts';
import {
  ARITHMETIC_OPTIONS,
  FILTER_OPTIONS,
  isOptionName,
  OPTIONS,
  type BatchOptions,
  type FilterOptions,
  type OptionName,
} from './options.ts';

type Options = FilterOptions & BatchOptions;
type Conflict = Advice & { message: string };

/** The first option that makes an output sample depend on later input, and what it does. */
function noncausalOption(options: Options): [name: OptionName, action: string] | undefined {
  if (options.missing === 'split') return ['missing', 'splitting at missing values'];
  if (options.zeroPhase) return ['zeroPhase', 'zero-phase filtering'];
  if (options.compensateDelay) return ['compensateDelay', 'delay compensation'];
  return options.resample ? ['resample', 'resampling'] : undefined;
}

function findConflict(options: Options): Conflict | undefined {
  const state = options.stateIn ? 'stateIn' : options.stateOut ? 'stateOut' : undefined;
  const noncausal = noncausalOption(options);
  if (options.zeroPhase && options.compensateDelay)
    return {
      message: 'Zero-phase filtering and delay compensation each remove the delay. Choose one.',
      fixes: [
        fix('Use zero phase', { compensateDelay: false }),
        fix('Use delay compensation', { zeroPhase: false }),
      ],
    };
  if (state && noncausal)
    return {
      message: `A saved state joins files that are filtered in time order, sample by sample, so it cannot go with ${noncausal[1]}. Leave one out.`,
      ...related(state, noncausal[0]),
    };
  if (options.stateIn && options.steadyState)
    return {
      message:
        'A saved state and a steady start each set the initial state. Use the steady start for the first file only.',
      fixes: [fix('Continue from the saved state', { steadyState: false })],
    };
  if (options.missing === 'split' && options.resample)
    return {
      message: 'Resampling needs an unbroken signal, so it cannot go with splitting at missing values.',
      fixes: [fix('Interpolate across the gaps', { missing: 'interpolate' })],
    };
  const [name, action] =
    noncausal ?? (options.normalize === undefined ? [] : (['normalize', 'normalizing'] as const));
  if (options.continuous && name)
    return {
      message: `Filtering the files as one recording cannot go with ${action}, which needs the whole signal. Leave one out.`,
      ...related('continuous', name),
    };
  return undefined;
}

export function checkConflicts(options: Options): void {
  const conflict = findConflict(options);
  if (!conflict) return;
  const { message, ...advice } = conflict;
  throw inputError('conflicting-options', message, advice);
}

/** Checks names and values too, because the library's callers may have no type checker. */
export function checkOptions(options: FilterOptions): void {
  for (const [name, value] of Object.entries(options)) {
    // A fix turns an option off with `false`.
    if (value === undefined || (value === false && name in ARITHMETIC_OPTIONS)) continue;
    if (!isOptionName(name) || !(name in FILTER_OPTIONS)) {
      const message = `There is no option "${name}". The options are ${Object.keys(FILTER_OPTIONS).join(', ')}.`;
      throw inputError('bad-option', message, { field: name });
    }
    const { type, label } = OPTIONS[name];
    if (!type.accepts(value)) {
      const message = `The option "${label}" takes ${type.expected}, not "${String(value)}".`;
      throw inputError('bad-option', message, { field: name, ...related(name) });
    }
  }
  checkConflicts(options);
}

/** An error or a warning without the fixes that are in effect already, or that would conflict with `options`. */
export function withUsableFixes<Notice extends Advice>(notice: Notice, options: Options): Notice {
  if (!notice.fixes) return notice;
  const current: Record<string, unknown> = options;
  const fixes = notice.fixes.filter(
    ({ options: changes }) =>
      Object.entries(changes).some(([name, value]) => current[name] !== value) &&
      !findConflict({ ...options, ...changes }),
  );
  return { ...notice, fixes };
}
