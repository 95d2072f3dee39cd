// The files that the integration setup generates, and the helpers that read them.
// A unit spec must not import this module, because the unit setup generates none of them. It can use sample-files.ts.
import { readFileSync } from 'node:fs';
import { Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { addPlayer } from './media.js';

/** The folder of the demos' generated art. */
export const ART = 'demos/public';

/** The folder of the video, audio and subtitle files that spec/support/films.mjs writes. */
export const FILMS = 'node_modules/.cache/spec/films';

/** The folder of the compressed models and textures that spec/support/compressed.mjs writes. */
export const COMPRESSED = 'node_modules/.cache/spec/compressed';

export const filmBytes = (name) => new Uint8Array(readFileSync(`${FILMS}/${name}`));

/** Plays an empty scene whose root is `FILMS`. */
export const emptyScene = () => play(Scene, { root: FILMS });

/** Creates a player of a file in `FILMS`, in an empty scene, and does not start it. */
export const cinema = async (media = 'tracks.mkv', options = {}) => addPlayer(await emptyScene(), media, options);
