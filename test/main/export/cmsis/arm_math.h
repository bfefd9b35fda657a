// A model of the CMSIS-DSP functions that the export calls: their signatures, coefficient order, signs, shifts, size
// rules and scalar arithmetic. It is not Arm's code. With MODEL_HELIUM, it also keeps its state where the Helium code
// does, reads past blocks as that does, and aborts on the blocks that it gets wrong.
#pragma once
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef float float32_t;
typedef int16_t q15_t;
typedef int32_t q31_t;

#ifndef MODEL_HELIUM
#define MODEL_HELIUM 0
#endif

// Fixed point truncates. Then q15 saturates, and q31 wraps around.
typedef float sum_f32;
typedef uint64_t sum_q15, sum_q31;
#define TIMES_f32(c, x) ((c) * (x))
#define TIMES_q15(c, x) (uint64_t)((int64_t)(c) * (x))
#define TIMES_q31 TIMES_q15
#define FINISH_f32(sum, postShift) (sum)
#define FINISH_q15(sum, postShift) (q15_t) saturated((int64_t)(sum) >> (15 - (postShift)), INT16_MAX)
#define FINISH_q31(sum, postShift) (q31_t)(uint32_t)((sum) >> (31 - (postShift)))

static inline int64_t saturated(int64_t value, int64_t max) {
    return value > max ? max : value < -max - 1 ? -max - 1 : value;
}

// Coefficients are stored in time-reversed order. The state holds numTaps + blockSize - 1 samples, after a work area.
#define FIR(suffix, type, sizeIsValid, workArea, blockIsValid)                                            \
    typedef struct { uint16_t numTaps; type *pState; const type *pCoeffs; } arm_fir_instance_##suffix;    \
    void arm_fir_init_##suffix(arm_fir_instance_##suffix *S, uint16_t numTaps, const type *pCoeffs,       \
                               type *pState, uint32_t size) {                                             \
        if (!(sizeIsValid)) abort();                                                                      \
        *S = (arm_fir_instance_##suffix){numTaps, pState, pCoeffs};                                       \
        memset(pState, 0, (MODEL_HELIUM * (workArea) + numTaps + size - 1) * sizeof(type));               \
    }                                                                                                     \
    void arm_fir_##suffix(const arm_fir_instance_##suffix *S, const type *in, type *out, uint32_t size) { \
        type *history = S->pState + MODEL_HELIUM * (workArea);                                            \
        const int taps = MODEL_HELIUM ? (S->numTaps + 3) / 4 * 4 : S->numTaps;                            \
        if (MODEL_HELIUM && !(blockIsValid)) abort();                                                     \
        for (type *work = S->pState; work < history; work++) *work = 99;                                  \
        memcpy(history + S->numTaps - 1, in, (MODEL_HELIUM ? (size + 3) / 4 * 4 : size) * sizeof(type));  \
        for (uint32_t n = 0; n < size; n++) {                                                             \
            sum_##suffix sum = 0;                                                                         \
            for (int k = 0; k < taps; k++) sum += TIMES_##suffix(S->pCoeffs[k], history[n + k]);          \
            out[n] = FINISH_##suffix(sum, 0);                                                             \
        }                                                                                                 \
        memmove(history, history + size, (S->numTaps - 1) * sizeof(type));                                \
    }

FIR(f32, float32_t, numTaps > 0, size, 1)
FIR(q15, q15_t, numTaps >= 4 && numTaps % 2 == 0, 0, S->numTaps <= 32 || size % 4 < 2)
FIR(q31, q31_t, numTaps > 0, (size + 3) / 4 * 8, 1)

// A decimator's output belongs to the first input of each group of M. An interpolator's taps are a multiple of L.
#define POLYPHASE(suffix, type)                                                                           \
    typedef struct { uint32_t L, M, numTaps, blockSize; type *pState; const type *pCoeffs; }              \
        arm_fir_decimate_instance_##suffix, arm_fir_interpolate_instance_##suffix;                        \
    void arm_fir_decimate_init_##suffix(arm_fir_decimate_instance_##suffix *S, uint16_t numTaps, uint8_t M, \
                                        const type *pCoeffs, type *pState, uint32_t blockSize) {          \
        *S = (arm_fir_decimate_instance_##suffix){1, M, numTaps, blockSize, pState, pCoeffs};             \
        memset(pState, 0, (numTaps + blockSize - 1) * sizeof(type));                                      \
    }                                                                                                     \
    void arm_fir_interpolate_init_##suffix(arm_fir_interpolate_instance_##suffix *S, uint8_t L,           \
                                           uint16_t numTaps, const type *pCoeffs, type *pState,           \
                                           uint32_t blockSize) {                                          \
        *S = (arm_fir_interpolate_instance_##suffix){L, 1, numTaps, blockSize, pState, pCoeffs};          \
        memset(pState, 0, (numTaps / L + blockSize - 1) * sizeof(type));                                  \
    }                                                                                                     \
    void arm_fir_decimate_##suffix(const arm_fir_decimate_instance_##suffix *S, const type *in,           \
                                   type *out, uint32_t size) {                                            \
        const uint32_t length = S->numTaps / S->L;                                                        \
        if (size % S->M != 0 || size > S->blockSize || S->numTaps % S->L != 0) abort();                   \
        memcpy(S->pState + length - 1, in, size * sizeof(type));                                          \
        for (uint32_t n = 0; n < size; n += S->M)                                                         \
            for (uint32_t phase = S->L; phase-- > 0;) {                                                   \
                sum_##suffix sum = 0;                                                                     \
                for (uint32_t k = 0; k < length; k++)                                                     \
                    sum += TIMES_##suffix(S->pCoeffs[phase + k * S->L], S->pState[n + k]);                \
                *out++ = FINISH_##suffix(sum, 0);                                                         \
            }                                                                                             \
        memmove(S->pState, S->pState + size, (length - 1) * sizeof(type));                                \
    }                                                                                                     \
    void arm_fir_interpolate_##suffix(const arm_fir_interpolate_instance_##suffix *S, const type *in,     \
                                      type *out, uint32_t size) {                                         \
        arm_fir_decimate_##suffix(S, in, out, size);                                                      \
    }

POLYPHASE(f32, float32_t)
POLYPHASE(q15, q15_t)
POLYPHASE(q31, q31_t)

// y = (b0 x[n] + b1 x[n-1] + b2 x[n-2] + a1 y[n-1] + a2 y[n-2]) << postShift. In q15 a 0 follows b0.
#define FIXED(suffix, type, max, gap, shortest)                                                           \
    typedef struct { int numStages; type *pState; const type *pCoeffs; int postShift; }                   \
        arm_biquad_casd_df1_inst_##suffix;                                                                \
    void arm_biquad_cascade_df1_init_##suffix(arm_biquad_casd_df1_inst_##suffix *S, uint8_t numStages,    \
                                              const type *pCoeffs, type *pState, int8_t postShift) {      \
        *S = (arm_biquad_casd_df1_inst_##suffix){numStages, pState, pCoeffs, postShift};                  \
        memset(pState, 0, 4u * numStages * sizeof(type));                                                 \
    }                                                                                                     \
    void arm_biquad_cascade_df1_##suffix(const arm_biquad_casd_df1_inst_##suffix *S, const type *in,      \
                                         type *out, uint32_t size) {                                      \
        if (MODEL_HELIUM && size < shortest) abort();                                                     \
        for (uint32_t n = 0; n < size; n++) {                                                             \
            type x = in[n];                                                                               \
            for (int stage = 0; stage < S->numStages; stage++) {                                          \
                const type *c = S->pCoeffs + (5 + gap) * stage;                                           \
                type *past = S->pState + 4 * stage;                                                       \
                sum_##suffix sum = TIMES_##suffix(c[0], x);                                               \
                for (int k = 0; k < 4; k++) sum += TIMES_##suffix(c[1 + gap + k], past[k]);               \
                past[1] = past[0], past[0] = x, past[3] = past[2];                                        \
                past[2] = x = FINISH_##suffix(sum, S->postShift);                                         \
            }                                                                                             \
            out[n] = x;                                                                                   \
        }                                                                                                 \
    }                                                                                                     \
    void arm_shift_##suffix(const type *in, int8_t bits, type *out, uint32_t size) {                      \
        for (uint32_t n = 0; n < size; n++) out[n] = (type)saturated(in[n] * ((int64_t)1 << bits), max);  \
    }

FIXED(q15, q15_t, INT16_MAX, 1, 4)
FIXED(q31, q31_t, INT32_MAX, 0, 2)

typedef struct { uint8_t numStages; float32_t *pState; const float32_t *pCoeffs; } arm_biquad_cascade_df2T_instance_f32;

void arm_biquad_cascade_df2T_init_f32(arm_biquad_cascade_df2T_instance_f32 *S, uint8_t numStages,
                                      const float32_t *pCoeffs, float32_t *pState) {
    *S = (arm_biquad_cascade_df2T_instance_f32){numStages, pState, pCoeffs};
    memset(pState, 0, 2u * numStages * sizeof(float32_t));
}

void arm_biquad_cascade_df2T_f32(const arm_biquad_cascade_df2T_instance_f32 *S, const float32_t *in,
                                 float32_t *out, uint32_t size) {
    for (uint32_t n = 0; n < size; n++) {
        float32_t x = in[n];
        for (int stage = 0; stage < S->numStages; stage++) {
            const float32_t *c = S->pCoeffs + 5 * stage;
            float32_t *d = S->pState + 2 * stage;
            const float32_t y = c[0] * x + d[0];
            d[0] = c[1] * x + d[1] + c[3] * y;
            d[1] = c[2] * x + c[4] * y;
            x = y;
        }
        out[n] = x;
    }
}
