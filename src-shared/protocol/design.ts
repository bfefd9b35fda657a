import { z } from 'zod';
import type { DesignResult } from '../filter/result.ts';
import { returns } from './request.ts';
import { specSchema } from './values.ts';

export const designRequests = {
  'design/run': returns<DesignResult>().given(
    z.object({ spec: specSchema, timeLimit: z.number().positive().optional() }),
  ),
};
