import { failure } from '../support/games.js';
import { filmBytes } from '../support/generated-files.js';
import { appSourcePlayer } from '../support/media.js';

beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

describe.each(['tracks.mkv', 'tracks.mp4', 'streamed.mkv'])('the bytes of %s', (name) => {
  const file = filmBytes(name);

  test('play as a web stream, which waits for room', async () => {
    const { game, player, source } = await appSourcePlayer({ maxBytes: 10_000 });
    let at = 0;
    let most = 0;
    const pull = (stream) => {
      most = Math.max(most, source.queuedBytes);
      return at < file.length ? stream.enqueue(file.subarray(at, (at += 3000))) : stream.close();
    };
    const piped = new ReadableStream({ pull }).pipeTo(source.writable);
    await player.play();
    await game.step(130);
    expect(player.subtitle).toBe('two');
    expect(player.seekable).toBe(false);
    expect(at < file.length).toBe(true);
    await game.step(240);
    await piped;
    expect(player.ended).toBe(true);
    expect(most < 13_000).toBe(true);
  });

  test.each([
    ['breaks off', (writer) => writer.abort(new Error('connection reset')), failure('network', /connection reset/)],
    ['closes early', (writer) => writer.close(), failure('bad-file', /cut short/)],
  ])('are played as far as they go, and then it is an error if the stream %s', async (how, stop, error) => {
    const { game, player, source, messages } = await appSourcePlayer({ maxBytes: 1e6 });
    const writer = source.writable.getWriter();
    await writer.write(file.subarray(0, file.length >> 1));
    await stop(writer);
    await player.play();
    await game.step(300);
    // One with no duration in it cannot tell that it is short.
    const isKnown = name !== 'streamed.mkv' || how === 'breaks off';
    expect(messages.of('error')).toEqual(isKnown ? [error] : []);
    expect(messages.of('end')).toHaveLength(isKnown ? 0 : 1);
  });

  test.each(['seekable', 'random-access'])('play, and seek, as %s', async (mode) => {
    let at = 0;
    let seeks = 0;
    let needs = 0;
    const { game, player, source } = await appSourcePlayer({
      ...{ mode, size: file.length },
      onSeekData: (offset) => ((at = offset), seeks++),
      onNeedData: (bytes) => {
        needs++;
        return at < file.length
          ? source.push(file.subarray(at, (at += mode === 'seekable' ? 7777 : bytes)))
          : source.end();
      },
    });
    await player.play();
    await player.seek(5.2);
    await game.step(2);
    expect(player.subtitle).toBe('five');
    await player.seek(1);
    await game.step(310);
    expect(player.ended).toBe(true);
    expect(mode === 'seekable' ? seeks < needs / 2 : seeks === needs).toBe(true);
  });
});
