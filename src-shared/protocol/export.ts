import { z } from 'zod';
import { FORMAT_NAMES, PRECISIONS, type ExportedFilter } from '../export/formats.ts';
import { ARCHITECTURE_NAMES } from '../export/hardware.ts';
import { returns } from './request.ts';
import { resultSchema } from './values.ts';

/** Only the types: the export checks the ranges, and says which option is wrong. */
const optionsSchema = z.object({
  format: z.enum(FORMAT_NAMES),
  name: z.string().optional(),
  precision: z.enum(PRECISIONS).optional(),
  bits: z.number().optional(),
  fractionalBits: z.number().optional(),
  dataBits: z.number().optional(),
  sampleRate: z.number().optional(),
  stage: z.number().optional(),
  length: z.number().optional(),
  architecture: z.enum(ARCHITECTURE_NAMES).optional(),
  fullOutput: z.boolean().optional(),
  testbench: z.boolean().optional(),
});

export const exportRequests = {
  'export/render': returns<ExportedFilter>().given(
    z.object({ result: resultSchema, options: optionsSchema }),
  ),
};
