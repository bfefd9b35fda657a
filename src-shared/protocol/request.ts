import type { z } from 'zod';

/** One thing that the window may ask for. The main process checks every input against `input`. */
export interface RequestType<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema;
  /** Only its type exists. */
  output?: Output;
}

/** Declares a request: `returns<Reply>().given(schema)`. */
export function returns<Output = undefined>(): {
  given<Schema extends z.ZodType>(input: Schema): RequestType<Schema, Output>;
} {
  return { given: (input) => ({ input }) };
}
