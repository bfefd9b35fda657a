/**
 * Filters in float32, with every product and sum rounded, in the order of the code that they simulate. Samples and
 * states between kernels are float64 values that a float32 holds exactly.
 */

function sampleAt(address: usize): f32 {
  return <f32>load<f64>(address);
}

export function roundToFloat32(samples: usize, count: i32): void {
  for (const end = samples + 8 * count; samples < end; samples += 8) store<f64>(samples, sampleAt(samples));
}

export function toFloat32(target: usize, source: usize, count: i32): void {
  for (let index = 0; index < count; index++) store<f32>(target + 4 * index, sampleAt(source + 8 * index));
}

function storeAsFloat64(target: usize, values: v128): void {
  v128.store(target, f64x2.promote_low_f32x4(values));
  v128.store(target, f64x2.promote_low_f32x4(i64x2.shuffle(values, values, 1, 0)), 16);
}

/** Eight neighboring outputs, one in each lane, so that each sum keeps its order. */
function eightOutputs(taps: usize, width: i32, first: i32, step: i32, input: usize, output: usize): void {
  let early = f32x4.splat(0);
  let late = early;
  for (let k = 0, offset = first; k < width; k++, offset += step) {
    const tap = v128.load32_splat(taps + offset);
    early = f32x4.add(early, f32x4.mul(tap, v128.load(input + offset)));
    late = f32x4.add(late, f32x4.mul(tap, v128.load(input + offset, 16)));
  }
  storeAsFloat64(output, early);
  storeAsFloat64(output + 32, late);
}

/**
 * A polyphase FIR filter. `bank` has a row of `width` taps for each phase, the oldest sample's first. Each input frame
 * is `parts` samples, whose products are added to each other before they are added to the sum.
 */
export function float32Taps(
  bank: usize,
  width: i32,
  parts: i32,
  up: i32,
  down: i32,
  phase: i32,
  isOldestFirst: bool,
  input: usize,
  output: usize,
  frames: i32,
): void {
  const first = isOldestFirst ? 0 : 4 * (width - parts);
  const step = isOldestFirst ? 4 * parts : -4 * parts;
  if (up === 1 && down === 1 && parts === 1)
    for (; frames >= 8; frames -= 8, input += 32, output += 64)
      eightOutputs(bank, width, first, step, input, output);
  for (let frame = 0; frame < frames; frame++, phase += down) {
    input += 4 * parts * (phase / up);
    phase %= up;
    const row = bank + 4 * width * phase;
    let sum: f32 = 0;
    for (let k = 0, offset = first; k < width; k += parts, offset += step) {
      let term = load<f32>(row + offset) * load<f32>(input + offset);
      if (parts === 2) term += load<f32>(row + offset, 4) * load<f32>(input + offset, 4);
      sum += term;
    }
    store<f64>(output + 8 * frame, sum);
  }
}

function fromFloat32(target: usize, source: usize, count: i32): void {
  for (let index = 0; index < count; index++) store<f64>(target + 8 * index, load<f32>(source + 4 * index));
}

/**
 * y = b0 x + b1 x1 + b2 x2 − a1 y1 − a2 y2, summed from the left, in place. A section is b0, b1, b2, −a1, −a2. `state`
 * holds the last two values of the input and of each section's output, the newer first. `work` is as long.
 */
export function float32Sections(
  sections: usize,
  count: i32,
  state: usize,
  work: usize,
  samples: usize,
  frames: i32,
): void {
  const last = sections + 20 * count;
  toFloat32(work, state, 2 * count + 2);
  for (const end = samples + 8 * frames; samples < end; samples += 8) {
    let x = sampleAt(samples);
    let past = work;
    let x1 = load<f32>(past);
    let x2 = load<f32>(past, 4);
    for (let c = sections; c < last; c += 20, past += 8) {
      const y1 = load<f32>(past, 8);
      const y2 = load<f32>(past, 12);
      store<f32>(past, x);
      store<f32>(past, x1, 4);
      x =
        load<f32>(c) * x +
        load<f32>(c, 4) * x1 +
        load<f32>(c, 8) * x2 +
        load<f32>(c, 12) * y1 +
        load<f32>(c, 16) * y2;
      x1 = y1;
      x2 = y2;
    }
    store<f32>(past, x);
    store<f32>(past, x1, 4);
    store<f64>(samples, x);
  }
  fromFloat32(state, work, 2 * count + 2);
}

/** The same sections with two states each: y = b0 x + d1, d1 = (b1 x + d2) − a1 y, d2 = b2 x − a2 y. */
export function float32TransposedSections(
  sections: usize,
  count: i32,
  state: usize,
  work: usize,
  samples: usize,
  frames: i32,
): void {
  const last = sections + 20 * count;
  toFloat32(work, state, 2 * count);
  for (const end = samples + 8 * frames; samples < end; samples += 8) {
    let x = sampleAt(samples);
    for (let c = sections, d = work; c < last; c += 20, d += 8) {
      const y = load<f32>(c) * x + load<f32>(d);
      store<f32>(d, load<f32>(c, 4) * x + load<f32>(d, 4) + load<f32>(c, 12) * y);
      store<f32>(d, load<f32>(c, 8) * x + load<f32>(c, 16) * y, 4);
      x = y;
    }
    store<f64>(samples, x);
  }
  fromFloat32(state, work, 2 * count);
}

/**
 * First-order allpass sections y[n] = α (x[n] − y[n−1]) + x[n−1], in place on every `stride`-th sample. `state` holds
 * the last input and the last output of each section.
 */
export function float32Allpass(
  alphas: usize,
  count: i32,
  state: usize,
  samples: usize,
  stride: i32,
  frames: i32,
): void {
  for (let frame = 0; frame < frames; frame++, samples += 8 * stride) {
    let x = sampleAt(samples);
    let past = state;
    for (let k = 0; k < count; k++, past += 8) {
      const y = load<f32>(alphas + 4 * k) * (x - sampleAt(past + 8)) + sampleAt(past);
      store<f64>(past, x);
      x = y;
    }
    store<f64>(past, x);
    store<f64>(samples, x);
  }
}
