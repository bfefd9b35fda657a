import { canceledError, TapwrightError } from '../src-shared/errors.ts';
import type {
  Bridge,
  Events,
  Reply,
  RequestInput,
  RequestName,
  RequestOutput,
} from '../src-shared/protocol/index.ts';
import type { FileHandle } from '../src-shared/protocol/files.ts';
import type { Progress } from '../src-shared/protocol/task.ts';
import { plain } from './plain.ts';

declare global {
  interface Window {
    tapwright: Bridge;
  }
}

export interface RequestOptions {
  onProgress?(progress: Progress): void;
  /** Asks the work to stop. An optimizer answers with its best result; other work fails as canceled. */
  signal?: AbortSignal;
}

type RequestArguments<Name extends RequestName> =
  undefined extends RequestInput<Name>
    ? [input?: RequestInput<Name>, options?: RequestOptions]
    : [input: RequestInput<Name>, options?: RequestOptions];

const events = new EventTarget();
let lastTicket = 0;

window.tapwright.listen(({ name, data }) => events.dispatchEvent(new CustomEvent(name, { detail: data })));

/** Returns a function that stops listening. */
export function listen<Name extends keyof Events>(
  name: Name,
  listener: (data: Events[Name]) => void,
): () => void {
  const relay = (event: Event): void => listener((event as CustomEvent<Events[Name]>).detail);
  events.addEventListener(name, relay);
  return () => events.removeEventListener(name, relay);
}

function unwrap<Value>(reply: Reply<Value>): Value {
  if ('error' in reply) throw new TapwrightError(reply.error);
  return reply.value;
}

/** Asks the main process. A refusal arrives as a `TapwrightError`. */
export async function request<Name extends RequestName>(
  name: Name,
  ...[input, options = {}]: RequestArguments<Name>
): Promise<RequestOutput<Name>> {
  const { onProgress, signal } = options;
  if (signal?.aborted) throw canceledError();
  const ticket = ++lastTicket;
  const stop = (): void => window.tapwright.stop(ticket);
  const stopListening = listen('request/progress', (update) => {
    if (update.ticket === ticket) onProgress?.(update.progress);
  });
  signal?.addEventListener('abort', stop);
  try {
    return unwrap(await window.tapwright.request(name, plain(input), ticket)) as RequestOutput<Name>;
  } finally {
    signal?.removeEventListener('abort', stop);
    stopListening();
  }
}

/** For `catch`, where the refusal is shown elsewhere. Any other error is thrown again. */
export function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof TapwrightError)) throw error;
}

export async function adoptFiles(files: File[]): Promise<FileHandle[]> {
  return unwrap(await window.tapwright.adopt(files));
}
