/** A time limit that the user's Stop also ends. */
export class Clock {
  private readonly deadline: number;
  readonly seconds: number;
  readonly stopped: () => boolean;

  constructor(seconds: number, stopped: () => boolean) {
    this.deadline = performance.now() + 1000 * seconds;
    this.seconds = seconds;
    this.stopped = stopped;
  }

  /** Seconds that are left. */
  get remaining(): number {
    return this.stopped() ? 0 : Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  /** The share of the time that has passed, where there is a limit. */
  get used(): number | undefined {
    return this.seconds < Infinity ? 1 - this.remaining / this.seconds : undefined;
  }

  get expired(): boolean {
    return this.remaining === 0;
  }

  /** A clock for one part of the work: a share of what is left, and `most` seconds at most. */
  part(share: number, most = Infinity): Clock {
    return new Clock(Math.min(most, share * this.remaining), this.stopped);
  }
}
