/** C that keeps the library's Helium code (Cortex-M55 and M85) right for blocks of any length. */

/** What a vector load or store may touch past the end of a block. */
const PADDING = 8;

interface FirCalls {
  stateLength: number;
  members?: string;
  init: string;
  process: string;
}

/**
 * Above 32 taps, the Helium `arm_fir_q15` is wrong for the last 2 or 3 samples of a block that is no multiple of 4,
 * and it reads twice the block's length.
 */
function q15Blocks(block: number): string {
  return `// The library's Helium code reads past its input, and needs blocks of 1 or a multiple of 4.
    q15_t padded[${2 * block}] = {0};
    for (uint32_t done = 0, block; done < count; done += block) {
        const uint32_t rest = count - done;
        block = rest >= ${block} ? ${block} : rest >= 4 ? rest / 4 * 4 : 1;
        memcpy(padded, input + done, block * sizeof *padded);
        arm_fir_q15(&state->instance, padded, output + done, block);
    }`;
}

/**
 * The Helium `arm_fir_f32` and `arm_fir_q31` keep their history after a work area whose length follows the block of
 * each call: n words in f32, and 2 n in q31, with n rounded up to a multiple of 4. So a shorter block gets a state
 * pointer that is later by the difference. Their loads pass the end of such a block, which is therefore copied: in
 * f32, a NaN from there would survive the product with a zero tap.
 */
function blocksAfterWorkArea(suffix: string, block: number): string {
  const [type, unused] =
    suffix === 'f32' ? ['float32_t', `${block} - rest`] : ['q31_t', `(${block} - rest) / 4 * 8`];
  return `const uint32_t rest = count % ${block};
    uint32_t done = 0;
    for (; done < count - rest; done += ${block}) arm_fir_${suffix}(&state->instance, input + done, output + done, ${block});
    if (rest > 0) {
        // The library's Helium code reads past a short block, and its work area before the history shrinks with it.
        ${type} padded[${block}] = {0};
        memcpy(padded, input + done, rest * sizeof *padded);
        if (state->has_work_area) state->instance.pState += ${unused};
        arm_fir_${suffix}(&state->instance, padded, output + done, rest);
        state->instance.pState = state->memory;
    }`;
}

/** The work area is detected from how much `init` clears, because the library may be built with other flags. */
export function firCalls(name: string, suffix: string, taps: number, block: number): FirCalls {
  const init = `arm_fir_init_${suffix}(&state->instance, ${taps}, ${name}_coefficients, state->memory, ${block});`;
  const stateLength = taps + 3 * block + PADDING;
  if (suffix === 'q15') return { stateLength, init, process: q15Blocks(block) };
  const probe = `state->memory[${taps + block}]`;
  return {
    stateLength,
    members: 'int has_work_area;',
    init: `// Only the library's Helium code clears this word.
    ${probe} = 1;
    ${init}
    state->has_work_area = ${probe} < 1;
    ${probe} = 0;`,
    process: blocksAfterWorkArea(suffix, block),
  };
}

/**
 * The Helium biquads start with four samples in q15 and two in q31, and run past the end of a shorter block. So such a
 * block is computed here, with the library's scalar arithmetic and on its state.
 */
export function shortBlockBiquads(name: string, suffix: string, sections: number, postShift: number): string {
  const isQ15 = suffix === 'q15';
  const [type, shortest, rowLength] = [`${suffix}_t`, isQ15 ? 4 : 2, isQ15 ? 6 : 5];
  // The sum is unsigned in q31, where it may wrap around.
  const [sum, term] = isQ15 ? ['int64_t', ''] : ['uint64_t', '(uint64_t)'];
  const fitted = isQ15
    ? 'sum > INT16_MAX ? INT16_MAX : sum < INT16_MIN ? INT16_MIN : sum'
    : 'sum & UINT32_MAX';
  return `if (count < ${shortest}) {
        // The library's Helium code needs at least ${shortest} samples. This does what its scalar code does.
        for (uint32_t n = 0; n < count; n++) {
            ${type} x = input[n];
            for (uint32_t i = 0; i < ${sections}; i++) {
                const ${type} *c = ${name}_coefficients + ${rowLength} * i;
                ${type} *past = state->memory + 4 * i;
                ${sum} sum = ${term}((int64_t)c[0] * x);
                for (uint32_t k = 0; k < 4; k++) sum += ${term}((int64_t)c[k + ${rowLength - 4}] * past[k]);
                sum >>= ${(isQ15 ? 15 : 31) - postShift};
                past[1] = past[0];
                past[0] = x;
                past[3] = past[2];
                past[2] = x = (${type})(${fitted});
            }
            output[n] = x;
        }
        return;
    }
    `;
}
