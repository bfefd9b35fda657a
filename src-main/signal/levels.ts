import { fromDecibels } from '../../src-shared/numeric/decibels.ts';
import type { Samples, Stream } from './samples.ts';
import { Spool } from './spool.ts';
import type { Work } from './work.ts';

/** The whole result waits on disk until its peak is known. The peak goes to `level` dB, but not above `ceiling`. */
export async function normalised(
  work: Work,
  stream: Stream,
  { channels, frames }: Omit<Samples, 'read'>,
  level: number,
  ceiling: number,
): Promise<{ stream: Stream; gain: number }> {
  const spool = new Spool(work, channels);
  let peak = 0;
  await stream((planes, start) => {
    for (const { min, max } of planes.map((plane) => work.workspace.extent(plane)))
      peak = Math.max(peak, -min, max);
    spool.write(start, planes);
  });
  const gain = peak > 0 && peak < Infinity ? Math.min(fromDecibels(level), ceiling) / peak : 1;
  const stored = work.stream(spool.samples(frames), 'Writing');
  const scaled: Stream = (sink) =>
    stored((planes, start) => {
      for (const plane of planes) for (let frame = 0; frame < plane.length; frame++) plane[frame] *= gain;
      return sink(planes, start);
    });
  return { stream: scaled, gain };
}

/** Adds noise that makes the error of rounding to multiples of `step` independent of the signal. */
export function dithered(work: Work, stream: Stream, step: number): Stream {
  const { addDither } = work.workspace.kernels;
  return (sink) =>
    stream((planes, start) => {
      planes.forEach(({ byteOffset, length }, channel) =>
        addDither(byteOffset, length, step, channel, start),
      );
      return sink(planes, start);
    });
}
