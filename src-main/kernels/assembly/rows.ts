/**
 * Reads and rewrites runs of plain rows of a table. A plain row has no quote, ends in LF or CR LF before `end`, and has
 * an ordinary number in each chosen column. A run stops before any other row, which `formats/table/text/rows.ts` splits.
 * A line feed must stand at `end` or after it.
 */
import { printNumber } from './decimal';
import { readNumber } from './digits';

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;

/** The operands and results of a run, in the order of `FIELDS` in `formats/table/read/plain-rows.ts`. */
@unmanaged
class Run {
  powers!: usize;
  work!: usize;
  separator!: i32;
  mark!: i32;
  /** For each of `width` columns, the address of its samples, or 0 if it is not chosen. */
  planes!: usize;
  width!: usize;
  /** The cells up to the last chosen one. */
  minCells!: usize;
  timeColumn!: usize;
  /** The most significant digits of any time, and the lowest power of ten of a last digit. */
  timeDigits!: i32;
  timePlace!: i32;
  /** Where the next row starts, and where its copy does. */
  input!: usize;
  output!: usize;
}

/** Where blanks separate, a cell starts after all of them. */
function cellStart(start: usize, separator: i32): usize {
  let at = start;
  if (separator === SPACE) while (load<u8>(at) === SPACE || load<u8>(at) === TAB) at++;
  return at;
}

function matches(bytes: v128, character: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(i8(character)));
}

/** The next separator, quote or control character up to CR, looked for sixteen bytes at a time. */
function cellEnd(start: usize, separator: i32): usize {
  let at = start - 16;
  let found: i32;
  do {
    at += 16;
    const bytes = v128.load(at);
    const controls = i8x16.le_u(bytes, i8x16.splat(i8(RETURN)));
    found = i8x16.bitmask(v128.or(controls, v128.or(matches(bytes, separator), matches(bytes, QUOTE))));
  } while (found === 0);
  return at + ctz(found);
}

function isSeparator(at: usize, separator: i32): bool {
  return load<u8>(at) === separator || (separator === SPACE && load<u8>(at) === TAB);
}

/** Where the next row starts, or 0 if no plain row ends here. */
function pastLineEnd(at: usize, end: usize): usize {
  const last = at + usize(load<u8>(at) === RETURN);
  return load<u8>(last) === LINE_FEED && last < end ? last + 1 : 0;
}

/** Fills the frames from `first` up to at most `limit`, and `lines` from `firstLine` on. Returns the next frame. */
export function readRows(
  run: Run,
  end: usize,
  lines: usize,
  firstLine: f64,
  first: usize,
  limit: usize,
): usize {
  const separator = run.separator;
  const width = run.width;
  let frame = first;
  for (; frame < limit; frame++) {
    let digits = run.timeDigits;
    let place = run.timePlace;
    let column: usize = 0;
    let at = run.input - 1;
    do {
      const start = cellStart(at + 1, separator);
      at = cellEnd(start, separator);
      // A separator at the end of a row leaves one empty cell too many.
      if (column > width || (column === width && at > start)) return frame;
      const plane = load<usize>(run.planes + (column << 2));
      if (plane !== 0) {
        const isTime = column === run.timeColumn;
        const value = readNumber(run.powers, isTime ? run.work : 0, start, at, run.mark);
        if (isNaN(value)) return frame;
        store<f64>(plane + (frame << 3), value);
        if (isTime) {
          digits = max(digits, load<i32>(run.work));
          if (value !== 0) place = min(place, load<i32>(run.work, 4));
        }
      }
      column++;
    } while (isSeparator(at, separator));
    const next = pastLineEnd(at, end);
    if (next === 0 || column < run.minCells) break;
    store<f64>(lines + (frame << 3), firstLine + f64(frame - first));
    run.timeDigits = digits;
    run.timePlace = place;
    run.input = next;
  }
  return frame;
}

/** Returns the end of the copy. It may write 16 bytes past it. */
function copyText(from: usize, to: usize, target: usize): usize {
  let offset: usize = 0;
  do v128.store(target + offset, v128.load(from + offset));
  while ((offset += 16) < to - from);
  return target + (to - from);
}

/**
 * Copies rows with the frames from `first` up to at most `limit` in the chosen cells, for as long as `lines` counts up
 * from `firstLine` and the output is below `outputLimit`. Returns the next frame.
 */
export function rewriteRows(
  run: Run,
  end: usize,
  lines: usize,
  firstLine: f64,
  first: usize,
  limit: usize,
  outputLimit: usize,
): usize {
  const separator = run.separator;
  let frame = first;
  for (; frame < limit && run.output < outputLimit; frame++) {
    if (load<f64>(lines + (frame << 3)) !== firstLine + f64(frame - first)) break;
    let output = run.output;
    let copied = run.input;
    let column: usize = 0;
    let at = copied - 1;
    do {
      let start = cellStart(at + 1, separator);
      at = cellEnd(start, separator);
      const plane = column < run.width ? load<usize>(run.planes + (column << 2)) : 0;
      if (plane !== 0) {
        const value = load<f64>(plane + (frame << 3));
        if (!isFinite(value)) return frame;
        // The padding stays.
        while (start < at && load<u8>(start) === SPACE) start++;
        output = printNumber(run.powers, run.work, value, run.mark, copyText(copied, start, output));
        copied = at;
        while (start < copied && load<u8>(copied - 1) === SPACE) copied--;
      }
      column++;
    } while (isSeparator(at, separator));
    const next = pastLineEnd(at, end);
    if (next === 0 || column < run.minCells) break;
    run.output = copyText(copied, next, output);
    run.input = next;
  }
  return frame;
}
