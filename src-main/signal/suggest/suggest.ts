import { tmpdir } from 'node:os';
import type { Warning } from '../../../src-shared/errors.ts';
import { checkOptions } from '../../../src-shared/signal/check-options.ts';
import type { SuggestOptions, Suggestions } from '../../../src-shared/signal/suggestions.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import { unknownRateError } from '../../formats/signal.ts';
import { Workspace } from '../../kernels/workspace.ts';
import { Work } from '../../stream/work.ts';
import { openSignal, type SignalInput } from '../input/open-signal.ts';
import { prepareInput } from '../input/prepared-input.ts';
import { findingsOf, type Finding } from './findings.ts';
import { suggestionsFor } from './suggestions.ts';
import { MIN_FRAMES, spansOf, type Span } from './segments.ts';
import { forEachSpectrum, segmentFramesAt } from './spectra.ts';

function unmeasuredWarnings(count: number, channels: number): Warning[] {
  const subject =
    count === channels
      ? 'The signal was'
      : `${count} of the ${channels} channels ${count === 1 ? 'was' : 'were'}`;
  const message = `${subject} not examined. A channel needs ${MIN_FRAMES} samples or more, must not be mostly constant, and needs stretches in which under a tenth of the samples is missing.`;
  return count > 0 ? [{ code: 'not-examined', message }] : [];
}

/** Looks for hum, tones, drift and noise in the channels that would be filtered. */
export async function suggestForSignal(
  input: SignalInput,
  options: SuggestOptions,
  task: TaskContext,
): Promise<Suggestions> {
  checkOptions(options);
  return Workspace.during(async (workspace) => {
    const work = new Work(workspace, task, tmpdir());
    const signal = await openSignal(work, input, options);
    const { resample } = options;
    // Without resampling, gaps stay as they are, and the spectrum leaves the long ones out.
    const prepared = prepareInput(work, signal, { resample, missing: resample ? 'interpolate' : 'split' });
    const { sampleRate } = prepared;
    if (sampleRate === null)
      throw unknownRateError(signal, 'without which hum and drift cannot be recognized');

    const { channels } = signal.description;
    const spans: Span[] =
      prepared.pauses && signal.pauses
        ? spansOf(
            prepared.pauses,
            signal.pauses,
            segmentFramesAt(signal.description.sampleRate ?? sampleRate),
          )
        : [[0, 1]];
    const findings: Finding[] = [];
    let unmeasured = 0;
    await forEachSpectrum(
      work,
      channels.map(({ column }) => column),
      prepared.samples,
      { sampleRate, spans },
      (column, spectrum) => {
        if (spectrum) findings.push(...findingsOf(column, spectrum));
        else unmeasured++;
      },
    );
    const warnings = [...prepared.warnings, ...unmeasuredWarnings(unmeasured, channels.length)];
    return { sampleRate, suggestions: suggestionsFor(findings, channels, sampleRate), warnings };
  });
}
