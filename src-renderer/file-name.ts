import { formatOfExtension, SIGNAL_FORMATS } from '../src-shared/signal/formats.ts';

export function withoutExtension(fileName: string): string {
  return fileName.replace(/\.\w+$/, '');
}

export function isAudioFile(fileName: string): boolean {
  const format = formatOfExtension(fileName.split('.').at(-1) ?? '');
  return Boolean(format && SIGNAL_FORMATS[format].isAudio);
}
