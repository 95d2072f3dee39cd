import { Random } from 'proscenium';
import { Graph } from 'proscenium/graphs';
import type { LinkInput } from 'proscenium/graphs';

const SYLLABLES = ['ka', 'mi', 'ro', 'ta', 'len', 'su', 'vo', 'ni', 'bel', 'da', 'or', 'pi'];

const nameOf = (index: number): string =>
  Array.from((index * 7919 + 13).toString(12).slice(-4), (digit) => SYLLABLES[parseInt(digit, 12)])
    .join('')
    .replace(/./, (first) => first.toUpperCase());

/** Made-up people in towns. Most know others of their own town, and the well known are the likeliest to be known. */
export function towns(people: number, acquaintances: number, count = 19): Graph {
  const random = new Random(people);
  const townOf = (index: number): number => Math.floor(count * (index / people) ** 1.5);
  const starts = Array.from({ length: count + 1 }, (_, town) => Math.ceil(people * (town / count) ** (1 / 1.5)));
  const someoneIn = (town: number, skew: number): string =>
    String(starts[town] + Math.floor((starts[town + 1] - starts[town]) * random.range(0, 1) ** skew));
  const nodes = Array.from({ length: people }, (_, index) => ({
    id: String(index),
    label: nameOf(index),
    cluster: `town ${townOf(index)}`,
  }));
  const links = Array.from({ length: acquaintances }, (_, index): LinkInput => {
    const town = townOf(index % people);
    const isFar = random.range(0, 1) < 0.015;
    const other = isFar ? (town + Math.floor(random.range(1, 3))) % count : town;
    return { source: isFar ? someoneIn(town, 8) : String(index % people), target: someoneIn(other, isFar ? 8 : 3) };
  });
  return new Graph({ nodes, links });
}

/** Each node has up to four children. */
export function tree(size: number): Graph {
  const random = new Random(3);
  const links: LinkInput[] = [];
  for (let parent = 0; links.length < size - 1; parent++)
    for (let n = Math.floor(random.range(parent < 6 ? 3 : 0, 5)) || Number(parent === links.length); n > 0; n--)
      links.push({ source: nameOf(parent), target: nameOf(links.length + 1) });
  return new Graph({ links, directed: true });
}
