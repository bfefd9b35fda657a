/** What a search looks through. */
export interface Searchable {
  title: string;
  keywords: string;
  summary: string;
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** 2 where the text has the word, 1 where a word starts with it, else 0. Neighbors also count joined: "band-pass". */
function matchIn(text: string, word: string): number {
  const words = wordsOf(text);
  if (words.includes(word)) return 2;
  return Number(
    words.some((_, index) =>
      words
        .slice(index, index + 2)
        .join('')
        .startsWith(word),
    ),
  );
}

function scoreOf({ title, keywords, summary }: Searchable, words: string[]): number {
  const scores = words.map((word) =>
    Math.max(5 * matchIn(title, word), 3 * matchIn(keywords, word), matchIn(summary, word)),
  );
  return scores.includes(0) ? 0 : scores.reduce((sum, score) => sum + score, 0) / words.length;
}

/** Words that would rule out entries and say nothing about them. */
const FILLER = ['filter', 'filters', 'remove', 'the'];

/** The items that have every word of the query, best first. "low pass" also finds "lowpass". */
export function search<Item extends Searchable>(items: Item[], query: string): Item[] {
  const all = wordsOf(query);
  const words = all.some((word) => !FILLER.includes(word))
    ? all.filter((word) => !FILLER.includes(word))
    : all;
  const spellings = words.map((word, at) => words.toSpliced(at, 2, word + (words[at + 1] ?? '')));
  const ranked = items
    .map((item) => ({ item, score: Math.max(...spellings.map((spelling) => scoreOf(item, spelling))) }))
    .sort((first, second) => second.score - first.score);
  // Beside a good match, a chance match in a summary only distracts.
  return ranked.filter(({ score }) => score > ranked[0].score / 4).map(({ item }) => item);
}
