import { systemError } from '../../../src-shared/errors.ts';

export type ChannelWork = (history: number, samples: number, frames: number) => void;

/** Places in the shared array. Each channel's history and samples follow. */
const [UNCLAIMED, UNFINISHED, FAILED, FRAMES, ADDRESSES] = [0, 1, 2, 3, 4];

/**
 * The channels of one block, for two threads to claim one by one. Whoever is free takes the next, so a second
 * thread that is slow to start, or gets no processor, costs nothing.
 */
export class ChannelQueue {
  readonly shared: Int32Array;

  constructor(shared: Int32Array) {
    this.shared = shared;
  }

  static forChannels(channels: number): ChannelQueue {
    return new ChannelQueue(new Int32Array(new SharedArrayBuffer(4 * (ADDRESSES + 2 * channels))));
  }

  /** Offers the channels, works on them too, and returns when all are done. */
  run(histories: Float64Array[], planes: Float64Array[], work: ChannelWork): void {
    const { shared } = this;
    planes.forEach((plane, channel) => {
      shared[ADDRESSES + 2 * channel] = histories[channel].byteOffset;
      shared[ADDRESSES + 2 * channel + 1] = plane.byteOffset;
    });
    shared[FRAMES] = planes[0].length;
    Atomics.store(shared, UNFINISHED, planes.length);
    Atomics.store(shared, UNCLAIMED, planes.length);
    Atomics.notify(shared, UNCLAIMED);
    this.drain(work);
    for (let left; (left = Atomics.load(shared, UNFINISHED)) > 0;) Atomics.wait(shared, UNFINISHED, left);
    if (shared[FAILED])
      throw systemError('worker-crashed', 'A filtering thread failed. Nothing was written; try again.');
  }

  /** The second thread's whole life. */
  serve(work: ChannelWork): never {
    for (;;) {
      Atomics.wait(this.shared, UNCLAIMED, 0);
      this.drain(work);
    }
  }

  private drain(work: ChannelWork): void {
    const { shared } = this;
    for (let left; (left = Atomics.load(shared, UNCLAIMED)) > 0;) {
      if (Atomics.compareExchange(shared, UNCLAIMED, left, left - 1) !== left) continue;
      const at = ADDRESSES + 2 * (left - 1);
      try {
        work(shared[at], shared[at + 1], shared[FRAMES]);
      } catch (error) {
        Atomics.store(shared, FAILED, 1);
        throw error;
      } finally {
        if (Atomics.sub(shared, UNFINISHED, 1) === 1) Atomics.notify(shared, UNFINISHED);
      }
    }
  }
}
