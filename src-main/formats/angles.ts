// Finds angles that wrap around, such as compass headings. To a filter, the step from 359° to 1° is one of −358°.
import type { Warning } from '../../src-shared/errors.ts';
import { formatNumber } from '../../src-shared/format.ts';
import { fix } from '../../src-shared/signal/fixes.ts';
import type { ChannelName } from '../../src-shared/signal/info.ts';
import type { Work } from '../stream/work.ts';
import type { ColumnValues } from './markers.ts';

const ANGLE_NAME =
  /heading|yaw|roll|azimuth|bearing|course|compass|direction|angle|phase|euler|orientation|longitude|winkel|(^|[^a-z])(hdg|cog|w?dir|lon|psi|phi|theta|deg|rad)([^a-z]|$)/i;
const ANGLE_UNIT = /^(°|deg(rees?)?|rad(ians?)?|grad)$/i;
/** A step of more than this share of a turn is a wrap, and one of less than the rest is a movement. */
const WRAP = 0.75;
/** Printed values may lie this share of a turn outside their range. */
const ROUNDING = 0.002;

/** The range of a column, and its steps by their size in turns. */
class AngleSteps {
  readonly turn: number;
  firstWrap: { frame: number; from: number; to: number } | undefined;
  private low = Infinity;
  private high = -Infinity;
  private last = NaN;
  private frames = 0;
  private wraps = 0;
  private movements = 0;
  private leaps = 0;

  constructor(turn: number) {
    this.turn = turn;
  }

  add(values: ArrayLike<number>): this {
    for (let index = 0; index < values.length; index++, this.frames++) {
      const value = values[index];
      if (!Number.isFinite(value)) continue;
      const turns = Math.abs(value - this.last) / this.turn;
      if (turns > WRAP) {
        this.firstWrap ??= { frame: this.frames, from: this.last, to: value };
        this.wraps++;
      } else if (turns > 1 - WRAP) this.leaps++;
      else if (turns > 0) this.movements++;
      this.low = Math.min(this.low, value);
      this.high = Math.max(this.high, value);
      this.last = value;
    }
    return this;
  }

  /** Noise that fills the range leaps nine times as often as it wraps, and a square wave does not move in between. */
  wrapsAround(): boolean {
    const [low, high] = [this.low / this.turn + ROUNDING, this.high / this.turn - ROUNDING];
    const isInRange = (low >= 0 && high <= 1) || (low >= -0.5 && high <= 0.5);
    return isInRange && this.wraps > 0 && this.leaps <= 3 * this.wraps && this.movements > this.leaps;
  }
}

/** Only a column with an angle's name or unit, or whose first values wrap in degrees, is read to its end. */
export async function wrappedAngleWarnings(
  work: Work,
  channels: ChannelName[],
  values: ColumnValues,
): Promise<Warning[]> {
  const candidates = channels.filter(({ name, unit, column }) =>
    unit
      ? ANGLE_UNIT.test(unit)
      : ANGLE_NAME.test(name) || new AngleSteps(360).add(values.head(column)).wrapsAround(),
  );
  if (candidates.length === 0) return [];
  const readings = candidates.map(() => [new AngleSteps(360), new AngleSteps(2 * Math.PI)]);
  const samples = values.samples(candidates.map(({ column }) => column));
  const stream = work.stream(samples, 'Looking for angles that wrap');
  await stream((planes) =>
    planes.forEach((plane, index) => readings[index].forEach((steps) => steps.add(plane))),
  );

  const wraps = readings.map((both) => both.find((steps) => steps.wrapsAround())?.firstWrap);
  const angles = candidates.filter((_, index) => wraps[index]);
  const wrap = wraps.find(Boolean);
  if (!wrap) return [];
  const [{ column, name }, ...more] = angles;
  const others =
    more.length > 0
      ? ` So ${more.length > 1 ? `do ${more.length} other columns` : `does column ${more[0].column}`}.`
      : '';
  const message = `Column ${column} (${name}) seems to be an angle that wraps around: it goes from ${formatNumber(wrap.from)} to ${formatNumber(wrap.to)} at sample ${wrap.frame + 1}.${others} The filtered angle is wrong near each such step. Unwrap it first, or filter its sine and cosine.`;
  const rest = channels.filter((channel) => !angles.includes(channel)).map((channel) => channel.column);
  const label = `Leave ${more.length > 0 ? 'them' : 'it'} unfiltered`;
  return [{ code: 'angle-wraps', message, fixes: rest.length > 0 ? [fix(label, { columns: rest })] : [] }];
}
