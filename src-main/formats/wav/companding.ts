/** The two laws of ITU-T G.711. */
export type Law = 'alaw' | 'mulaw';

function expandALaw(code: number): number {
  const bits = code ^ 0x55;
  const segment = (bits >> 4) & 7;
  const inSegment = ((bits & 15) << 4) + 8;
  const size = segment === 0 ? inSegment : (inSegment + 256) << (segment - 1);
  return bits & 0x80 ? size : -size;
}

function expandMuLaw(code: number): number {
  const bits = ~code;
  const size = ((((bits & 15) << 3) + 132) << ((bits >> 4) & 7)) - 132;
  return bits & 0x80 ? -size : size;
}

/** The 16-bit level of each code. */
export function expansionTable(law: Law): Int16Array {
  return Int16Array.from({ length: 256 }, (_, code) =>
    law === 'alaw' ? expandALaw(code) : expandMuLaw(code),
  );
}

/** The nearest code to each 16-bit level, from -32768 up. */
export function compressionTable(law: Law): Uint8Array {
  const levels = expansionTable(law);
  const rising = [...levels.keys()].sort((first, second) => levels[first] - levels[second]);
  const table = new Uint8Array(65536);
  let rank = 0;
  for (let level = -32768; level < 32768; level++) {
    while (rank < 255 && 2 * level >= levels[rising[rank]] + levels[rising[rank + 1]]) rank++;
    table[level + 32768] = rising[rank];
  }
  return table;
}
