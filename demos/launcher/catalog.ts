import cinemaPicture from '../cinema/picture.jpg';
import cityPicture from '../city/picture.jpg';
import cratesPicture from '../crates/picture.jpg';
import crowdPicture from '../crowd/picture.jpg';
import type { DemoHost } from '../demo.js';
import graphPicture from '../graph/picture.jpg';
import lighthousePicture from '../lighthouse/picture.jpg';
import lightsPicture from '../lights/picture.jpg';
import materialsPicture from '../materials/picture.jpg';
import menusPicture from '../menus/picture.jpg';
import particlesPicture from '../particles/picture.jpg';
import physicsPicture from '../physics/picture.jpg';
import prefabPicture from '../prefab/picture.jpg';
import questPicture from '../quest/picture.jpg';
import renderersPicture from '../renderers/picture.jpg';
import soundPicture from '../sound/picture.jpg';
import swarmPicture from '../swarm/picture.jpg';
import synthPicture from '../synth/picture.jpg';
import terrainPicture from '../terrain/picture.jpg';
import viewerPicture from '../viewer/picture.jpg';
import walkPicture from '../walk/picture.jpg';

export interface Listing {
  /** As in `index.html#name`. */
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  readonly picture: string;
  readonly controls: readonly (readonly [input: string, effect: string])[];
  /** False for a demo that smooths its own edges, when it can afford to. */
  readonly antialias?: false;
  readonly load: () => Promise<{ start: (host: DemoHost) => Promise<unknown> }>;
  readonly source: () => Promise<{ default: Record<string, string> }>;
}

export const CATALOG: readonly Listing[] = [
  {
    name: 'lighthouse',
    title: 'Lighthouse',
    summary:
      'A whole game of five to ten minutes. Gather embers, wake the braziers, work the old lift and fend off the wisps, until the beam sweeps the sea.',
    picture: lighthousePicture,
    controls: [
      ['WASD, mouse', 'Walk, look'],
      ['Click or F', 'Swing the lantern'],
      ['E, Space, Q', 'Use, jump, drink'],
      ['I, J', 'Bag, quests'],
      ['Esc', 'Pause, or save'],
    ],
    antialias: false,
    load: () => import('../lighthouse/main.js'),
    source: () => import('source:lighthouse'),
  },
  {
    name: 'crates',
    title: 'Crates',
    summary:
      'A small whole game: a title, a physics level with a HUD and sound, a pause menu, and a Jest spec that wins it.',
    picture: cratesPicture,
    controls: [
      ['Arrows or WASD', 'Roll'],
      ['Drag', 'Roll'],
      ['Esc', 'Pause'],
      ['Enter', 'Play, or play again'],
      ['`', 'Console: try journal'],
    ],
    load: () => import('../crates/main.js'),
    source: () => import('source:crates'),
  },
  {
    name: 'quest',
    title: 'Quest',
    summary:
      'A short adventure made of the gameplay toolkit: dialogue, a quest, a bag, foes with behaviour trees, a config file and saves.',
    picture: questPicture,
    controls: [
      ['WASD or arrows', 'Walk'],
      ['Space, E, Q', 'Strike, talk, drink'],
      ['Esc', 'Pause, or save'],
      ['`', 'Console: try journal'],
    ],
    load: () => import('../quest/main.js'),
    source: () => import('source:quest'),
  },
  {
    name: 'menus',
    title: 'Menus',
    summary:
      'Widgets, text in seven scripts, rebindable controls and the debug tools, by mouse, keys, touch, gamepad or screen reader.',
    picture: menusPicture,
    controls: [
      ['Arrows, Tab, Enter', 'Work a menu'],
      ['WASD, Space, I', 'Walk, jump, bag'],
      ['Esc', 'Pause, or go back'],
      ['`', 'Console'],
      ['F8, F9', 'Freeze, step'],
    ],
    load: () => import('../menus/main.js'),
    source: () => import('source:menus'),
  },
  {
    name: 'materials',
    title: 'Materials',
    summary: 'Metal, paint, cloth, wax, brick and glass, lit by a sky that follows its sun or by an HDR picture.',
    picture: materialsPicture,
    controls: [
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['Point or tap', 'Name a material'],
    ],
    antialias: false,
    load: () => import('../materials/main.js'),
    source: () => import('source:materials'),
  },
  {
    name: 'lights',
    title: 'Lights',
    summary: 'Hundreds of moving lights, drawn forward or deferred, with a switch for every effect.',
    picture: lightsPicture,
    controls: [['Drag, wheel or pinch', 'Orbit, zoom']],
    antialias: false,
    load: () => import('../lights/main.js'),
    source: () => import('source:lights'),
  },
  {
    name: 'crowd',
    title: 'Crowd',
    summary: 'Hundreds of skinned characters in a few draws, each blending its own gait and carried by its own feet.',
    picture: crowdPicture,
    controls: [
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['Click', 'One waves'],
      ['Space', 'All wave'],
    ],
    load: () => import('../crowd/main.js'),
    source: () => import('source:crowd'),
  },
  {
    name: 'particles',
    title: 'Particles',
    summary:
      'Fire, smoke, sparks, water, fireworks and up to 200,000 snowflakes, each written once and flown by the GPU.',
    picture: particlesPicture,
    controls: [
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['Click the ground', 'Send up a firework'],
    ],
    antialias: false,
    load: () => import('../particles/main.js'),
    source: () => import('source:particles'),
  },
  {
    name: 'terrain',
    title: 'Terrain',
    summary:
      'An island of a million heights, painted by height and slope, with a forest and a collider to roll boulders down.',
    picture: terrainPicture,
    controls: [
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['Click', 'Drop a boulder'],
    ],
    load: () => import('../terrain/main.js'),
    source: () => import('source:terrain'),
  },
  {
    name: 'swarm',
    title: 'Swarm',
    summary:
      'Twenty thousand entities, each with its own mesh and its own onForward, and all of them in one draw call.',
    picture: swarmPicture,
    controls: [['Drag', 'Look around']],
    load: () => import('../swarm/main.js'),
    source: () => import('source:swarm'),
  },
  {
    name: 'city',
    title: 'City',
    summary:
      'A hundred thousand buildings, each an entity, with levels of detail in the parks and a second camera for the map.',
    picture: cityPicture,
    controls: [
      ['Drag', 'Look around'],
      ['Arrows or WASD', 'Fly'],
      ['Click', 'Pick a building'],
    ],
    load: () => import('../city/main.js'),
    source: () => import('source:city'),
  },
  {
    name: 'renderers',
    title: 'Renderers',
    summary:
      'Lit meshes, flat colour, sprites, lines and points, on grass that is drawn by a renderer of the demo’s own.',
    picture: renderersPicture,
    controls: [
      ['Drag', 'Orbit'],
      ['Point or tap', 'Name a thing'],
    ],
    load: () => import('../renderers/main.js'),
    source: () => import('source:renderers'),
  },
  {
    name: 'prefab',
    title: 'Prefab',
    summary:
      'Two islands, each one GLB with its own camera, sun, colliders and typed objects. The next loads while you play.',
    picture: prefabPicture,
    controls: [
      ['Arrows or WASD', 'Roll'],
      ['Drag', 'Roll'],
    ],
    load: () => import('../prefab/main.js'),
    source: () => import('source:prefab'),
  },
  {
    name: 'physics',
    title: 'Physics',
    summary: 'Stacks to shoot down, a wrecking ball, a rope bridge, two motors and a trigger.',
    picture: physicsPicture,
    controls: [
      ['Click', 'Throw a ball'],
      ['Space', 'Fire a bullet at 300 m/s'],
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['R', 'Set it up again'],
    ],
    load: () => import('../physics/main.js'),
    source: () => import('source:physics'),
  },
  {
    name: 'walk',
    title: 'Walk',
    summary:
      'A courtyard that is one triangle mesh, in first and third person: stairs, slopes, a door, crates and moving platforms.',
    picture: walkPicture,
    controls: [
      ['WASD or arrows', 'Walk'],
      ['Click, then the mouse', 'Look'],
      ['Shift, Space', 'Sprint, jump'],
      ['V', 'First or third person'],
      ['F', 'Fly; E and Q go up and down'],
    ],
    load: () => import('../walk/main.js'),
    source: () => import('source:walk'),
  },
  {
    name: 'sound',
    title: 'Sound',
    summary:
      'Walk among sounds that have places: falloff, the Doppler effect, sprites, a spectrum, and music that cross-fades between scenes.',
    picture: soundPicture,
    controls: [
      ['WASD or arrows', 'Walk'],
      ['Space', 'Ring a bell'],
      ['Esc', 'Pause, and set the volumes'],
    ],
    load: () => import('../sound/main.js'),
    source: () => import('source:sound'),
  },
  {
    name: 'cinema',
    title: 'Cinema',
    summary:
      'A film on a screen in the scene. Switch its language and subtitles, or drop in a file of your own, which is sent nowhere.',
    picture: cinemaPicture,
    controls: [
      ['Drop a video or subtitles', 'Play'],
      ['Drag', 'Orbit'],
      ['Wheel or pinch', 'Zoom'],
    ],
    load: () => import('../cinema/main.js'),
    source: () => import('source:cinema'),
  },
  {
    name: 'synth',
    title: 'Synth',
    summary: 'A waveform that the game makes as it is needed, and pushes through an AppSource.',
    picture: synthPicture,
    controls: [['Options', 'Shape the wave']],
    load: () => import('../synth/main.js'),
    source: () => import('source:synth'),
  },
  {
    name: 'graph',
    title: 'Graph',
    summary:
      "Graphs in tabs, from the engine's own imports to 10,000 nodes and 60,000 links. Drop in DOT, GraphML, CSV or JSON of your own.",
    picture: graphPicture,
    controls: [
      ['Drag', 'Pan, orbit, or move a node'],
      ['Wheel or pinch', 'Zoom'],
      ['Click, Shift and drag', 'Select'],
      ['F, U', 'Fit, unfold'],
      ['Drop a file', 'Open'],
    ],
    load: () => import('../graph/main.js'),
    source: () => import('source:graph'),
  },
  {
    name: 'viewer',
    title: 'Viewer',
    summary:
      'Drop in a glTF, GLB, OBJ or SMD model of your own, or an image. It is read in this page, and sent nowhere.',
    picture: viewerPicture,
    controls: [
      ['Drop files or a folder', 'Open'],
      ['Drag', 'Orbit'],
      ['Wheel or pinch', 'Zoom'],
    ],
    load: () => import('../viewer/main.js'),
    source: () => import('source:viewer'),
  },
];
