const SIGNATURES = [
  String.raw`Filter[^:\n]{0,40}:?[ \t]*(?:ON|OFF)[ \t]+(?:[A-Z]\w*(?:[ \t].{0,20})?[ \t]Fc|None|IIR)`,
  String.raw`Preamp[ \t]*:?[ \t]*[-+−]?[\d.,]+[ \t]*dB`,
  String.raw`GraphicEQ[ \t]*:[ \t]*\d`,
  String.raw`(?:Include|Convolution):[ \t]*[^\n]{1,260}\.(?:txt|wav|flac)[ \t]*$`,
  String.raw`Number[ \t]+Enabled[ \t]+Control[ \t]+Type`,
];
const SIGNATURE = new RegExp(String.raw`^[ \t\uFEFF]{0,40}(?:${SIGNATURES.join('|')})`, 'im');

/** Whether a text has the lines of Equalizer APO, which REW and AutoEq also write. It is a specification. */
export function isEqualizerText(text: string): boolean {
  return SIGNATURE.test(text.replaceAll('\u00a0', ' '));
}
