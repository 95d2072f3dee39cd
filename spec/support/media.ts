import { readFileSync } from 'node:fs';
import { Scene } from 'proscenium';
import { MediaPlayer } from 'proscenium/media';
import { play } from 'proscenium/testing';
import { FILMS } from './games.js';

export const filmBytes = (name) => new Uint8Array(readFileSync(`${FILMS}/${name}`));

export const emptyScene = () => play(Scene, { root: FILMS });

/** Collects all that a bus carries, as `[name, payload]`. `of(name)` gives the payloads of one kind. */
export function listenTo(pipeline) {
  const all = [];
  for (const name of ['error', 'end', 'state', 'tags', 'buffering', 'missing-decoder'])
    pipeline.events.on(pipeline, name, (payload) => all.push([name, payload]));
  return { all, of: (wanted) => all.filter(([name]) => name === wanted).map(([, payload]) => payload) };
}

/** A player in an empty scene, not yet started. `media` may be a function of the scene. */
export async function cinema(media = 'tracks.mkv', options = {}) {
  const game = await emptyScene();
  const player = new MediaPlayer(game.scene, typeof media === 'function' ? media(game.scene) : media, options);
  return { game, player, scene: game.scene, messages: listenTo(player) };
}

/** A file with one run of bytes, given as text, changed for another of its length. */
export function patched(bytes, from, to) {
  const copy = Buffer.from(bytes);
  for (let at; (at = copy.indexOf(from, 0, 'latin1')) >= 0;) copy.write(to, at, 'latin1');
  return new Uint8Array(copy);
}
