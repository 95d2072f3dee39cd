import { Scene } from 'proscenium';
import { AppSource, MediaPlayer } from 'proscenium/media';
import { play } from 'proscenium/testing';

/** Collects every message of a pipeline, as `[name, payload]`. `of(name)` gives the payloads of one kind. */
export function listenTo(pipeline) {
  const all = [];
  for (const name of ['error', 'end', 'state', 'tags', 'buffering', 'missing-decoder'])
    pipeline.events.on(pipeline, name, (payload) => all.push([name, payload]));
  return { all, of: (wanted) => all.filter(([name]) => name === wanted).map(([, payload]) => payload) };
}

/** Adds a player to a game's scene, and does not start it. `media` may be a function of the scene. */
export function addPlayer(game, media, options = {}) {
  const player = new MediaPlayer(game.scene, typeof media === 'function' ? media(game.scene) : media, options);
  return { game, player, scene: game.scene, messages: listenTo(player) };
}

/** Creates a player of a new `AppSource`, in an empty scene, and does not start it. */
export async function appSourcePlayer(sourceOptions, playerOptions) {
  const game = await play(Scene);
  const source = new AppSource(game.scene, sourceOptions);
  return { ...addPlayer(game, source, playerOptions), source };
}

/** Returns a copy of a file with each `from` replaced by `to`. Both are Latin-1 text of the same length. */
export function patched(bytes, from, to) {
  const copy = Buffer.from(bytes);
  for (let at; (at = copy.indexOf(from, 0, 'latin1')) >= 0;) copy.write(to, at, 'latin1');
  return new Uint8Array(copy);
}
