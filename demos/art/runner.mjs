import { riggedModel } from './rigged-model.mjs';
import { runnerBody } from './runner-body.mjs';
import { MOVES } from './runner-moves.mjs';

/**
 * A GLB of the rigged character. `detail` is from 0 to 1. With `bare` it has no morph target and its gaits stay in
 * place, and `moves` names the clips that it has.
 */
export function runnerModel({ detail = 1, bare = false, moves = Object.keys(MOVES) } = {}) {
  const { blink, ...body } = runnerBody(detail);
  const clips = Object.fromEntries(moves.map((name) => [name, MOVES[name]]));
  const options = { roughness: bare ? 0.8 : 0.4, inPlace: bare };
  return riggedModel(!bare && detail === 1 ? { ...body, blink } : body, clips, options);
}
