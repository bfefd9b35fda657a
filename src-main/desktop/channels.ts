export const CHANNELS = { request: 'request', stop: 'stop', adopt: 'adopt', event: 'event' } as const;
