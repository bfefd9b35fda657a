import { tmpdir } from 'node:os';
import { MAX_TAPS } from '../../src-shared/coefficients/assemble.ts';
import { inputError, TapwrightError } from '../../src-shared/errors.ts';
import { UNWATCHED } from '../../src-shared/protocol/task.ts';
import { InputFile } from '../files/input-file.ts';
import type { Signal } from '../formats/signal.ts';
import { Workspace } from '../kernels/workspace.ts';
import { Work } from '../stream/work.ts';

/** A shorter file may be any FIR filter, such as a moving average, which does not decay. */
const MIN_RECORDING_FRAMES = 4096;
/** A response that is longer has less than this share of its energy in its last third. */
const MAX_TAIL_SHARE = 0.05;

const SWAPPED = 'The filter comes first, then the signal.';

function energyOf(samples: number[]): number {
  return samples.reduce((sum, value) => sum + value * value, 0);
}

/** A response that is reversed in time decays toward its start. */
function decays(taps: number[]): boolean {
  const third = Math.floor(taps.length / 3);
  const peak = taps.reduce((largest, tap) => Math.max(largest, tap * tap), 0);
  const endsAtPeak = taps.slice(-MIN_RECORDING_FRAMES / 16).some((tap) => tap * tap === peak);
  return energyOf(endsAtPeak ? taps.slice(0, third) : taps.slice(-third)) <= MAX_TAIL_SHARE * energyOf(taps);
}

async function readTaps(work: Work, { path, description, samples }: Signal): Promise<number[]> {
  const { frames, channels } = description;
  if (frames > MAX_TAPS)
    throw inputError(
      'too-large',
      `${path} has ${frames} samples, and an impulse response may have ${MAX_TAPS}. ${SWAPPED}`,
    );
  const taps: number[] = [];
  let channelsDiffer = false;
  await work.stream(
    samples(channels.map(({ column }) => column)),
    'Reading',
  )(([first, ...others]) => {
    channelsDiffer ||= others.some((plane) => plane.some((value, n) => value !== first[n]));
    for (const value of first) taps.push(value);
  });
  if (!taps.every(Number.isFinite))
    throw inputError('bad-coefficients', `${path} has samples that are not finite.`);
  if (frames >= MIN_RECORDING_FRAMES && !decays(taps))
    throw inputError(
      'not-a-filter',
      `${path} does not decay, so it is a recording and not an impulse response. ${SWAPPED}`,
    );
  if (channelsDiffer)
    throw inputError(
      'several-responses',
      `The ${channels.length} channels of ${path} differ, and a filter has one impulse response. Save each channel as a file of its own.`,
    );
  return taps;
}

/** A WAV file's samples as FIR taps, in JSON. Throws `refusal` for any other file. */
export function readImpulseResponse(path: string, refusal: TapwrightError): Promise<string> {
  return Workspace.during(async (workspace) => {
    const work = new Work(workspace, UNWATCHED, tmpdir());
    const file = new InputFile(path);
    workspace.defer(() => file.close());
    // Not through the registry, which would bring every codec into the main process's bundle.
    const opening = import('../formats/wav/codec.ts').then(({ codec }) => codec.open(work, file, {}));
    const signal = await opening.catch((error: unknown) => {
      throw error instanceof TapwrightError && error.info.kind === 'input' ? refusal : error;
    });
    return JSON.stringify({ sampleRate: signal.description.sampleRate, b: await readTaps(work, signal) });
  });
}
