import * as P from 'proscenium';
import * as M from 'proscenium/media';
import { failure } from '../support/games.js';
import { emptyScene, filmBytes } from '../support/generated-files.js';
import { patched } from '../support/media.js';

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

describe('a cutscene', () => {
  async function cutscene(media, options) {
    const game = await emptyScene();
    const overlay = new M.Cutscene(game.scene, media, options);
    const errors = [];
    overlay.on({ ended() {}, skipped() {}, failed: (error) => errors.push(error) });
    await game.step(5);
    return { game, overlay, errors };
  }

  test('shows its subtitles, and exits with ended', async () => {
    const { game, overlay } = await cutscene('tracks.mkv', { subtitle: 'de', skip: false });
    await game.tap('Escape');
    expect(game.texts).toEqual(['null']);
    await game.step(360);
    expect(overlay.exitCode).toBe('ended');
    expect(game.overlays).toEqual([]);
    expect(game.platform.decoders).toBe(0);
  });

  test.each([(game) => game.click('Skip'), (game) => game.tap('Escape')])('can be skipped', async (skip) => {
    const { game, overlay } = await cutscene('tracks.mkv');
    await skip(game);
    expect(overlay.exitCode).toBe('skipped');
  });

  test.each([
    ['none.webm', 'missing-file'],
    [patched(filmBytes('tracks.mkv'), 'V_MPEG4/ISO/AVC', 'V_MPEG4/ISO/ASP'), 'unsupported'],
  ])('exits with failed, and the error', async (media, code) => {
    const { overlay, errors } = await cutscene(media);
    expect(overlay.exitCode).toBe('failed');
    expect(errors).toEqual([failure(code)]);
  });

  test('holds the music until it is over', async () => {
    const game = await emptyScene();
    await P.loadSound(P.assetsOf(game.scene), 'theme', 'low.wav');
    await P.loadSound(P.assetsOf(game.scene), 'next', 'notes.wav');
    const music = game.engine.use(P.Music);
    const heard = () => game.audio.played.filter(({ paused, stopped }) => !paused && !stopped).map(({ name }) => name);
    music.play('theme');
    new M.Cutscene(game.scene, 'silent.mkv');
    await game.step(10);
    expect(heard()).toEqual([]);
    music.play('next');
    await game.step(20);
    expect(heard()).toEqual([]);
    await game.step(40);
    expect(heard()).toEqual(['next']);
  });
});
