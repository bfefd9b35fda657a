// Transposed direct form II. The two lanes are two signals, or two halves of one cascade.
import { addProduct, loadLanes, PACE, storeLanes, subtractProduct } from './lanes';

/** b0 b1 b2 a1 a2, a vector each. */
const SECTION: usize = 80;
/** Samples that go through all sections before the next, so that they stay in the first-level cache. */
const RUN_BYTES: usize = 4096;
/** A dying tail is cut here: denormal numbers can be a hundred times slower, and a tail can cycle in them for ever. */
const NEGLIGIBLE = 1e-290;

function storeState(first: usize, second: usize, state: v128): void {
  const isNegligible = f64x2.lt(f64x2.abs(state), f64x2.splat(NEGLIGIBLE));
  storeLanes(first, second, v128.andnot(state, isNegligible));
}

/**
 * As many sections as `Size` has bytes (one, two or four), which makes their number a constant. They are written
 * out so that their states stay in registers and their delays overlap.
 */
function runGroup<Size>(
  sections: usize,
  stateA: usize,
  stateB: usize,
  a: usize,
  b: usize,
  bytes: usize,
): void {
  const count = sizeof<Size>();
  let near0 = loadLanes(stateA, stateB);
  let far0 = loadLanes(stateA + 8, stateB + 8);
  let near1 = loadLanes(stateA + 16, stateB + 16);
  let far1 = loadLanes(stateA + 24, stateB + 24);
  let near2 = loadLanes(stateA + 32, stateB + 32);
  let far2 = loadLanes(stateA + 40, stateB + 40);
  let near3 = loadLanes(stateA + 48, stateB + 48);
  let far3 = loadLanes(stateA + 56, stateB + 56);
  for (let offset: usize = 0; offset < bytes; offset += 8) {
    let x = loadLanes(a + offset, b + offset);
    let y = addProduct(near0, v128.load(sections, 0), x);
    near0 = subtractProduct(addProduct(far0, v128.load(sections, 16), x), v128.load(sections, 48), y);
    v128.store(PACE, near0);
    far0 = subtractProduct(f64x2.mul(v128.load(sections, 32), x), v128.load(sections, 64), y);
    v128.store(PACE, far0);
    if (count > 1) {
      x = y;
      y = addProduct(near1, v128.load(sections, 80), x);
      near1 = subtractProduct(addProduct(far1, v128.load(sections, 96), x), v128.load(sections, 128), y);
      v128.store(PACE, near1);
      far1 = subtractProduct(f64x2.mul(v128.load(sections, 112), x), v128.load(sections, 144), y);
      v128.store(PACE, far1);
    }
    if (count > 2) {
      x = y;
      y = addProduct(near2, v128.load(sections, 160), x);
      near2 = subtractProduct(addProduct(far2, v128.load(sections, 176), x), v128.load(sections, 208), y);
      v128.store(PACE, near2);
      far2 = subtractProduct(f64x2.mul(v128.load(sections, 192), x), v128.load(sections, 224), y);
      v128.store(PACE, far2);
      x = y;
      y = addProduct(near3, v128.load(sections, 240), x);
      near3 = subtractProduct(addProduct(far3, v128.load(sections, 256), x), v128.load(sections, 288), y);
      v128.store(PACE, near3);
      far3 = subtractProduct(f64x2.mul(v128.load(sections, 272), x), v128.load(sections, 304), y);
      v128.store(PACE, far3);
    }
    storeLanes(a + offset, b + offset, y);
  }
  storeStates(stateA, stateB, near0, far0);
  if (count > 1) storeStates(stateA + 16, stateB + 16, near1, far1);
  if (count > 2) storeStates(stateA + 32, stateB + 32, near2, far2);
  if (count > 2) storeStates(stateA + 48, stateB + 48, near3, far3);
}

function storeStates(first: usize, second: usize, near: v128, far: v128): void {
  storeState(first, second, near);
  storeState(first + 8, second + 8, far);
}

/** Filters `a` and `b` in place. They, and their states, may be the same. */
export function runSections(
  sections: usize,
  count: usize,
  stateA: usize,
  stateB: usize,
  a: usize,
  b: usize,
  frames: usize,
): void {
  const bytes = frames << 3;
  for (let offset: usize = 0; offset < bytes; offset += RUN_BYTES) {
    const run = min(RUN_BYTES, bytes - offset);
    for (let first: usize = 0; first < count;) {
      const group = sections + first * SECTION;
      const state = first << 4;
      const size: usize = count - first >= 4 ? 4 : count - first >= 2 ? 2 : 1;
      if (size === 4) runGroup<u32>(group, stateA + state, stateB + state, a + offset, b + offset, run);
      else if (size === 2) runGroup<u16>(group, stateA + state, stateB + state, a + offset, b + offset, run);
      else runGroup<u8>(group, stateA + state, stateB + state, a + offset, b + offset, run);
      first += size;
    }
  }
}

/** A `b`, `a` pair of `order` + 1 terms each, interleaved. `work` holds `order` + 1 vectors. */
export function runTransfer(
  terms: usize,
  order: usize,
  work: usize,
  stateA: usize,
  stateB: usize,
  a: usize,
  b: usize,
  frames: usize,
): void {
  const bytes = frames << 3;
  const end = order << 4;
  v128.store(work + end, f64x2.splat(0));
  for (let start: usize = 0; start < bytes; start += RUN_BYTES) {
    for (let at: usize = 0; at < end; at += 16)
      v128.store(work + at, loadLanes(stateA + (at >> 1), stateB + (at >> 1)));
    for (let offset = start; offset < min(bytes, start + RUN_BYTES); offset += 8) {
      const x = loadLanes(a + offset, b + offset);
      const y = addProduct(v128.load(work), v128.load64_splat(terms), x);
      for (let at: usize = 0; at < end; at += 16) {
        const fed = addProduct(v128.load(work + at, 16), v128.load64_splat(terms + at, 16), x);
        v128.store(work + at, subtractProduct(fed, v128.load64_splat(terms + at, 24), y));
      }
      storeLanes(a + offset, b + offset, y);
    }
    for (let at: usize = 0; at < end; at += 16)
      storeState(stateA + (at >> 1), stateB + (at >> 1), v128.load(work + at));
  }
}
