import { z } from 'zod';
import type { Advice } from '../errors.ts';
import { FORMAT_NAMES } from '../export/formats.ts';
import { PRECISIONS } from '../filter/arithmetic.ts';
import type { DesignResult } from '../filter/result.ts';
import { returns } from './request.ts';
import { resultSchema, specSchema } from './values.ts';
import { LANGUAGE_NAMES } from '../spec/script/language.ts';
import type { ScriptReading } from '../spec/script/reading.ts';

export const designRequests = {
  'design/run': returns<DesignResult>().given(
    z.object({ spec: specSchema, timeLimit: z.number().positive().optional() }),
  ),
  /** Only the shape of the arithmetic: the job checks it. */
  'design/round': returns<DesignResult>().given(
    z.object({ result: resultSchema, arithmetic: z.looseObject({}) }),
  ),
  /** What would make a result meet its limits in an arithmetic in which it does not. It can take several seconds. */
  'design/repairRounding': returns<Required<Pick<Advice, 'repairs' | 'fixes'>>>().given(
    z.object({
      result: resultSchema,
      arithmetic: z.object({
        precision: z.enum(PRECISIONS).optional(),
        bits: z.number().optional(),
        fractionalBits: z.number().optional(),
        dataBits: z.number().optional(),
        target: z.literal('cmsis').optional(),
      }),
      format: z.enum(FORMAT_NAMES).optional(),
    }),
  ),
  'design/readScript': returns<ScriptReading>().given(
    z.object({
      text: z.string(),
      language: z.enum(LANGUAGE_NAMES).optional(),
      set: z
        .record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.array(z.number())]))
        .optional(),
    }),
  ),
};
