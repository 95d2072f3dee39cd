import { readFileSync } from 'node:fs';
import ts from 'typescript';
import * as proscenium from 'proscenium';
import * as extend from 'proscenium/extend';
import * as graphs from 'proscenium/graphs';
import * as media from 'proscenium/media';
import * as testing from 'proscenium/testing';
import { bare } from '../support/games.js';
import { silentWav } from '../support/sample-files.js';

/** These are the checks themselves. */
const NOT_OPTIONS = ['checkOptions', 'checkConstructorOptions'];

/** Lists the exported functions and constructors that the API report gives a parameter of options. */
function callsOf(report, exports) {
  const source = /```ts\n(.*)```/s.exec(readFileSync(`docs/api/${report}.api.md`, 'utf8'))[1];
  return ts.createSourceFile('api.ts', source, ts.ScriptTarget.Latest, true).statements.flatMap((statement) => {
    const name = statement.name?.text;
    const { parameters = [] } = statement.members?.find(ts.isConstructorDeclaration) ?? statement;
    const index = parameters.findLastIndex(({ type }) => /^(\w+<)?\w*Options\b/.test(type?.getText() ?? ''));
    if (index < 0 || !exports[name] || NOT_OPTIONS.includes(name)) return [];
    const invoke = (values) =>
      ts.isClassDeclaration(statement) ? new exports[name](...values) : exports[name](...values);
    return [{ name, index, invoke }];
  });
}

const calls = Object.entries({ proscenium, extend, graphs, media, testing }).flatMap((entry) => callsOf(...entry));

async function withSound(scene) {
  await proscenium.loadSound(proscenium.assetsOf(scene), 'silence', new File([silentWav(0.1)], 'silence.wav'));
  return [scene, 'silence'];
}

/** The other arguments of the calls that check those first. Any other call is given only an owner. */
const ARGUMENTS = {
  ForceLayout: (scene) => [new graphs.GraphView(scene, new graphs.Graph({}))],
  GraphControls: (scene) => [new graphs.GraphView(scene, new graphs.Graph({}))],
  GraphView: (scene) => [scene, new graphs.Graph({})],
  loadGraph: (scene) => [proscenium.assetsOf(scene), new File(['source,target\na,b'], 'links.csv')],
  parsePipeline: (scene) => [scene, 'Demuxer'],
  playSound: withSound,
  ProceduralMesh: (scene) => [new (class extends proscenium.Visual {})(scene)],
  saved: () => [proscenium.Entity],
  Sound: withSound,
  tween: (scene) => [scene, { x: 0 }, { x: 1 }],
};

/** Returns everything that a call reports: its warnings and its error. */
async function outcomeOf({ name, index, invoke }, options) {
  const { scene } = await bare();
  const values = (await ARGUMENTS[name]?.(scene)) ?? [scene];
  values[index] = options;
  const spy = jest.spyOn(console, 'warn').mockImplementation(() => {});
  let error;
  try {
    await invoke(values);
  } catch (caught) {
    error = caught;
  }
  const messages = [...spy.mock.calls.flat(), error?.message];
  spy.mockRestore();
  return { error, text: messages.join('\n') };
}

test('the reports list the calls', () => {
  expect(calls.map(({ name }) => name)).toEqual(expect.arrayContaining(['Mesh', 'sphere', 'play', 'MediaPlayer']));
});

describe.each(calls)('$name', (call) => {
  test('reports an unknown option', async () => {
    const { text } = await outcomeOf(call, { noSuchOption: 1 });
    expect(text).toContain('"noSuchOption"');
  });

  test('refuses null', async () => {
    const { error } = await outcomeOf(call, null);
    expect(error).toMatchObject({ code: 'bad-argument', message: expect.stringContaining('null') });
  });
});
