import { z } from 'zod';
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
