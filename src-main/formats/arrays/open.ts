import { inputError, type Warning } from '../../../src-shared/errors.ts';
import { formatList } from '../../../src-shared/format.ts';
import { fix, related } from '../../../src-shared/signal/fixes.ts';
import type { RecordingInfo, SignalDescription } from '../../../src-shared/signal/info.ts';
import { SIGNAL_LIMITS, type ReadOptions } from '../../../src-shared/signal/options.ts';
import type { Work } from '../../stream/work.ts';
import { wrappedAngleWarnings } from '../angles.ts';
import { chooseColumns } from '../choose-columns.ts';
import { chooseRecording } from '../choose-recording.ts';
import { findMarkers } from '../markers.ts';
import { countPauses, type Signal } from '../signal.ts';
import {
  findLabels,
  findRate,
  findTimeVectors,
  HEAD_VALUES,
  timeNamed,
  type TimeVector,
} from './companions.ts';
import { chooseTimeAxis, columnsOf, findAxisColumns, longestAxis, shapeText } from './layout.ts';
import { isInteger } from './number-types.ts';
import { planArrayOutput, planReplacement } from './output.ts';
import { firstValues, storedChannels, stridedSamples } from './strided.ts';
import { readArrayTiming, type ArrayTimes } from './timing.ts';
import { countOf, type ArrayFile, type ArrayFormat, type NumericVariable } from './variables.ts';

interface Recording extends RecordingInfo {
  variable: NumericVariable;
  frames: number;
}

/** An array with fewer samples than this is more likely a list of settings than a recording at another rate. */
const MIN_RECORDING_FRAMES = 100;

const MAX_LISTED = 8;

/** Every array of several elements that is not the time vector of another. */
function listRecordings(
  { path, arrays, names }: ArrayFile,
  timeVectors: Map<NumericVariable, TimeVector>,
): Recording[] {
  const times = new Set([...timeVectors.values()].map(({ variable }) => variable));
  const candidates = arrays.filter((variable) => countOf(variable.shape) > 1 && !times.has(variable));
  if (candidates.length === 0) {
    const held = names.length > 0 ? `, only ${formatList(names.slice(0, MAX_LISTED))}` : '';
    const message = `${path} holds no array of numbers with more than one element${held}. Text, sparse matrices, pickled objects and MATLAB objects such as tables and time series are not read. Save the samples as a numeric array.`;
    throw inputError('no-samples', message);
  }
  return candidates.map((variable, index) => {
    const { name, shape, kind } = variable;
    const frames = countOf(timeVectors.get(variable)?.variable.shape ?? [shape[longestAxis(shape)]]);
    const channels = kind === 'real' ? countOf(shape) / frames : undefined;
    return { number: index + 1, name, frames, channels, variable };
  });
}

function checkChannelCount(path: string, { name, shape }: NumericVariable, channels: number): void {
  if (channels <= SIGNAL_LIMITS.channels) return;
  const message = `${path}: ${name} (${shapeText(shape)}) would have ${channels} channels, and the limit is ${SIGNAL_LIMITS.channels}. Check along which dimension time runs, or split the array.`;
  throw inputError('too-many-columns', message, related('timeDimension', 'recording'));
}

/** Opens one array of a file as a signal. Without the option `recording`, it is the largest. */
export async function openArrayFile(
  work: Work,
  format: ArrayFormat,
  file: ArrayFile,
  options: ReadOptions,
): Promise<Signal> {
  const { path } = file;
  const timeVectors = await findTimeVectors(file.arrays.filter(({ shape }) => countOf(shape) > 1));
  const recordings = listRecordings(file, timeVectors);
  const largest = recordings.reduce((leader, other) =>
    countOf(other.variable.shape) > countOf(leader.variable.shape) ? other : leader,
  );
  const { chosen, warnings: choiceWarnings } = chooseRecording(path, recordings, options.recording, largest);
  const warnings: Warning[] = [...file.warnings, ...choiceWarnings];
  const { variable } = chosen;
  const { shape } = variable;

  const vector = timeVectors.get(variable);
  const channelsAlong = (axis: number): number => countOf(shape) / shape[axis];
  const spansTimes = (axis: number): boolean => !!vector && shape[axis] === countOf(vector.variable.shape);
  const labeled = await findLabels(file, variable, (count) =>
    shape.some((length, axis) => length > 1 && channelsAlong(axis) === count),
  );
  const isLabeled = (axis: number): boolean => channelsAlong(axis) === labeled?.labels.length;
  const axis = chooseTimeAxis(variable, options.timeDimension, [spansTimes, isLabeled], warnings);
  const frames = shape[axis];
  checkChannelCount(path, variable, channelsAlong(axis));

  const array = await variable.load();
  checkChannelCount(path, variable, channelsAlong(axis) * array.components.length);
  const stored = storedChannels(array, axis);
  const labels = isLabeled(axis) ? labeled?.labels : undefined;
  const columns = columnsOf(variable, stored, array.components.length, labels);
  const usesVector = vector && spansTimes(axis) && options.timeColumn === undefined;
  const timeColumn =
    variable.kind === 'complex'
      ? undefined
      : await findAxisColumns(work, columns, stored, frames, options, warnings);
  let times: ArrayTimes | undefined;
  if (usesVector) {
    const { name } = vector.variable;
    times = { name, column: stored.push(vector.channel), channel: vector.channel, frames, unit: vector.unit };
    columns.push({ name, column: times.column, role: 'time' });
  } else if (timeColumn) {
    const { name, column } = timeColumn;
    const channel = stored[column - 1];
    times = { name, column, channel, frames, unit: channel.timeUnit ?? timeNamed(name)?.unit };
  }

  const stated = options.sampleRate ? undefined : await findRate(file, variable, warnings);
  // One rate beside recordings of several lengths may belong to another of them.
  const hasOtherLength = (other: Recording): boolean =>
    other.frames !== frames &&
    other.frames >= MIN_RECORDING_FRAMES &&
    other.variable.scope === variable.scope;
  if (stated && recordings.some((other) => other !== chosen && hasOtherLength(other))) stated.isGuess = true;
  const timing = await readArrayTiming(work, path, stated, times, options);

  const samples: Signal['samples'] = (numbers) =>
    stridedSamples(
      numbers.map((column) => stored[column - 1]),
      frames,
    );
  const head = (column: number): number[] => firstValues(stored[column - 1], frames, HEAD_VALUES);
  if (variable.kind !== 'complex')
    warnings.push(...(await findMarkers(work, columns, { frames, samples, head }, options)));

  const eligible = columns.filter(({ column }) => column !== times?.column);
  const channels = options.columns
    ? chooseColumns(eligible, options.columns, 'columns')
    : columns.filter(({ role }) => role === 'signal');
  if (channels.length === 0)
    throw inputError('no-samples', `${path}: ${variable.name} holds only times and indexes.`, {
      field: 'timeColumn',
      fixes: [fix('Filter every column of numbers', { timeColumn: 'none' })],
    });
  if (variable.kind !== 'complex')
    warnings.push(...(await wrappedAngleWarnings(work, channels, { frames, samples, head })));
  const description: SignalDescription = {
    format: format.name,
    sampleRate: timing.sampleRate,
    sampleRateSource: timing.sampleRateSource,
    frames,
    channels: channels.map(({ name, column }) => ({ name, column })),
    columns,
    ...(recordings.length > 1 && {
      recordings: recordings.map(({ variable, ...recording }) => recording),
      recording: chosen.number,
    }),
    ...(timing.pauses && { pauses: countPauses(timing.pauses) }),
    encoding: variable.type,
    outputEncoding: variable.type === 'float16' ? 'float32' : variable.type,
    array: {
      container: file.container,
      variable: variable.name,
      shape,
      isColumnMajor: array.isColumnMajor,
      type: variable.type,
      kind: variable.kind,
      timeDimension: axis + 1,
      timeUnit: timing.timeUnit ?? null,
      rateFrom: timing.rateFrom ?? null,
    },
    warnings: [...warnings, ...timing.warnings],
    obstacles: timing.obstacles,
  };
  const used = [variable, stated?.variable, vector?.variable, labels && labeled?.variable];
  const leftOut = file.names
    .filter((name) => !used.some((other) => other?.name === name))
    .map((name) => `${variable.name.split(/[.({]/)[0] === name ? 'the rest of' : 'the variable'} "${name}"`);
  return {
    path,
    description,
    rateTolerance: timing.sampleRateSource === 'time-column' ? 1e-4 : 1e-6,
    samples,
    time: times && { column: times.column, uneven: timing.uneven },
    pauses: timing.pauses,
    mayHaveNonFinite: array.components.some(({ type }) => !isInteger(type)),
    ownMetadata: leftOut.length > MAX_LISTED ? [`${leftOut.length} other variables`] : leftOut,
    planOutput: (request) =>
      planReplacement(format, request, variable, array, axis) ?? planArrayOutput(format, request, leftOut),
  };
}

export function describeArray({ array }: SignalDescription): string[][] {
  if (!array) return [];
  const { container, variable, shape, type, kind, timeDimension, rateFrom } = array;
  const elements = { real: type, complex: `complex ${type}`, record: 'records' }[kind];
  return [
    ['Format', container],
    ['Array', `${variable}, ${shapeText(shape)} ${elements}, time along dimension ${timeDimension}`],
    ...(rateFrom ? [['Rate from', rateFrom]] : []),
  ];
}
