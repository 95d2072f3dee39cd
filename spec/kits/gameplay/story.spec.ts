import * as P from 'proscenium';
import { play } from 'proscenium/testing';
import { bare, failure } from '../../support/games.js';

let game, scene, log;
beforeEach(async () => {
  ({ game, scene } = await bare());
  log = [];
});

const QUESTS = {
  rats: {
    objectives: {
      kill: { required: 2, on: 'killed', when: (kind) => kind === 'rat' },
      earn: { required: 10, on: 'paid', amount: (gold) => gold },
    },
    fail: { on: 'killed', when: (kind) => kind === 'cat' },
  },
  errand: { ordered: true, objectives: { there: { on: 'walked' }, back: { on: 'walked' }, tell: {} } },
};

describe('a quest log', () => {
  let bus, quests;
  beforeEach(() => {
    bus = new P.EventBus();
    quests = new P.QuestLog(scene, QUESTS, bus);
    for (const name of ['start', 'complete', 'fail'])
      quests.events.on(scene, name, (quest) => log.push(`${name} ${quest}`));
    quests.events.on(scene, 'progress', ({ objective, count }) => log.push(`${objective} ${count}`));
  });

  test('advances from the events that come while a quest is active, and completes it once', () => {
    bus.emit('killed', 'rat');
    expect(quests.start('rats')).toBe(true);
    expect(quests.start('rats')).toBe(false);
    expect(quests.active).toEqual(['rats']);
    for (const event of [
      ['killed', 'bat'],
      ['paid', 7],
      ['killed', 'rat'],
      ['paid', 7],
      ['paid', 1],
      ['killed', 'rat'],
      ['killed', 'cat'],
    ])
      bus.emit(...event);
    expect(log.join()).toBe('start rats,earn 7,kill 1,earn 10,kill 2,complete rats');
    expect(quests.status('rats')).toBe('completed');
    expect(quests.start('rats')).toBe(false);
    expect(quests.fail('rats')).toBe(false);
  });

  test('fails on an event, and can then start afresh', () => {
    quests.start('rats');
    for (const kind of ['rat', 'cat', 'rat']) bus.emit('killed', kind);
    expect(quests.status('rats')).toBe('failed');
    expect(quests.progress('rats')[0].count).toBe(1);
    expect(quests.start('rats')).toBe(true);
    expect(quests.progress('rats')[0].count).toBe(0);
  });

  test('takes objectives in order, one to an event', () => {
    quests.start('errand');
    bus.emit('walked');
    expect(quests.advance('errand', 'tell')).toBe(false);
    expect(quests.progress('errand').map(({ met }) => met)).toEqual([true, false, false]);
    bus.emit('walked');
    expect(quests.advance('errand', 'tell')).toBe(true);
    expect(quests.status('errand')).toBe('completed');
  });

  test('names what is misspelt or missing', () => {
    expect(() => quests.start('rat')).toThrow(failure('unknown-name', /"rats"/));
    expect(() => quests.advance('rats', 'kil')).toThrow(failure('unknown-name', /"kill"/));
    expect(() => new P.QuestLog(scene, QUESTS)).toThrow(failure('bad-argument', /EventBus/));
    expect(() => new P.QuestLog(scene, { a: { objectives: { b: { count: 2 } } } })).toThrow(
      failure('unknown-name', /"count"/),
    );
  });
});

const ferry = P.defineDialogue({
  start: 'hello',
  nodes: {
    hello: {
      speaker: 'Ferryman',
      text: ({ gold }) => `You have ${gold}.`,
      choices: [
        { text: 'Pay', when: ({ gold }) => gold > 0, onSelect: (hero) => hero.gold--, next: 'board' },
        { text: 'Chat', next: 'chat' },
        { text: 'Leave' },
      ],
    },
    chat: { text: 'Wet, is it not?', next: 'hello', onEnter: (hero) => hero.gold++ },
    board: { text: 'Mind the step.', duration: 0.5 },
  },
});

describe('a dialogue', () => {
  test('offers the choices whose conditions pass, and goes on by itself', async () => {
    const hero = { gold: 0 };
    const talk = new P.Dialogue(scene, ferry, hero);
    for (const name of ['start', 'choice', 'end'])
      talk.events.on(scene, name, (payload) => log.push(payload.text ?? `${name} ${payload}`));
    expect(talk.start().line).toEqual({
      node: 'hello',
      speaker: 'Ferryman',
      text: 'You have 0.',
      choices: ['Chat', 'Leave'],
    });
    expect(() => talk.choose(2)).toThrow(failure('bad-argument'));
    expect(talk.advance()).toBe(false);
    expect(talk.choose(0)).toBeUndefined();
    expect(talk.advance()).toBe(true);
    expect(talk.line.choices.length).toBe(3);
    talk.choose(0);
    await game.step(29);
    expect(talk.line.node).toBe('board');
    await game.step();
    expect(talk.line).toBeUndefined();
    expect(hero.gold).toBe(0);
    expect(talk.visited('chat')).toBe(true);
    expect(log).toEqual(['start hello', 'Chat', 'Pay', 'end board']);
  });

  test.each([
    [{ start: 'b', nodes: { a: { text: '' } } }, /start leads to "b"/],
    [{ start: 'a', nodes: { a: { text: '', next: 'toString' } } }, /node "a" leads to "toString"/],
    [
      { start: 'end', nodes: { end: { text: '', choices: [{ text: '', next: 'edn' }] } } },
      /node "end", choice 0 leads to "edn".*"end"/,
    ],
    [{ start: 'a', nodes: { a: { text: '', nxet: 'a' } } }, /"nxet".*"next"/],
  ])('with a dangling link is refused as it is defined: %#', (tree, message) => {
    expect(() => P.defineDialogue(tree)).toThrow(failure('unknown-name', message));
  });

  test('is shown by a box that the pointer, the keys and a pad all work', async () => {
    new P.DialogueBox(scene, new P.Dialogue(scene, ferry, { gold: 0 })).on({ done: (node) => log.push(node) });
    expect(game.texts).toEqual(['Ferryman', 'You have 0.', 'Chat', 'Leave']);
    await game.click('Chat');
    expect(game.texts).toEqual(['Wet, is it not?', 'Continue']);
    expect(game.focused).toBe('Continue');
    await game.tap('Enter');
    await game.connectPad().tap('PadA');
    expect(game.texts[0]).toBe('Mind the step.');
    await game.step(30);
    expect(log).toEqual(['board']);
    expect(game.overlays).toEqual([]);
  });

  test('in a box closes that if it is restored to before it began', async () => {
    const talk = new P.Dialogue(scene, ferry, { gold: 0 });
    const state = talk.save();
    new P.DialogueBox(scene, talk);
    await game.step();
    talk.restore(state);
    await game.step();
    expect(game.overlays).toEqual([]);
  });

  test('in a box ends on Escape only if it is skippable', async () => {
    for (const skippable of [true, false]) {
      new P.DialogueBox(scene, new P.Dialogue(scene, ferry, { gold: 0 }), { skippable });
      await game.tap('Escape');
      expect(game.overlays).toHaveLength(Number(!skippable));
    }
  });
});

describe('a store', () => {
  const items = P.defineItems({ key: {} });
  const store = P.defineStore((owner) => {
    const events = new P.EventBus();
    return { events, gold: 0, bag: new P.Inventory(owner, items), quests: new P.QuestLog(owner, QUESTS, events) };
  });

  test('lasts from scene to scene, and each engine has its own', async () => {
    class Room extends P.Scene {
      onEnter = () => (
        store.of(this).gold++,
        store.of(this).bag.add('key'),
        store.of(this).quests.start('rats'),
        store.of(this).events.emit('killed', 'rat')
      );
    }
    const flow = P.defineFlow({ start: 'room', scenes: { room: Room }, routes: { room: { next: 'room' } } });
    const a = await play(flow);
    const b = await play(flow);
    a.scene.exit('next');
    await a.step();
    expect(
      [a, b]
        .map(({ engine }) => store.of(engine))
        .map(({ gold, bag, quests }) => ({ gold, keys: bag.count('key'), quest: quests.status('rats') })),
    ).toEqual([
      { gold: 2, keys: 2, quest: 'active' },
      { gold: 1, keys: 1, quest: 'active' },
    ]);
  });

  test('is made afresh by a reset or a restore, and stays as it was if that is refused', () => {
    const old = Object.assign(store.of(scene), { gold: 5 });
    expect(() => store.restore(scene, { gold: 1, bag: { $is: 'piece', value: [{ item: 'kye', count: 1 }] } })).toThrow(
      failure('unknown-name', /the store\.bag.*"key"/),
    );
    expect(store.of(scene)).toEqual(old);
    expect(P.isAlive(old.bag)).toBe(true);
    const listeners = game.engine.stats.listeners;
    expect(Object.keys(store.restore(scene, { stranger: 1, events: 2 }))).toEqual(['events', 'gold', 'bag', 'quests']);
    expect(store.of(scene).gold).toBe(0);
    expect(store.of(scene).events).toEqual(expect.any(P.EventBus));
    expect(P.isAlive(old.bag)).toBe(false);
    store.reset(scene);
    expect(game.engine.stats.listeners).toBe(listeners);
  });
});
