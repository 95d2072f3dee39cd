import cinemaPicture from '../cinema/picture.jpg';
import cityPicture from '../city/picture.jpg';
import cratesPicture from '../crates/picture.jpg';
import crowdPicture from '../crowd/picture.jpg';
import type { DemoHost } from '../demo.js';
import galleryPicture from '../gallery/picture.jpg';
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
      'A complete game of five to ten minutes. Collect embers, light the braziers, ride the old lift and fight off the wisps to relight the lighthouse.',
    picture: lighthousePicture,
    controls: [
      ['WASD, mouse', 'Walk, look'],
      ['Click or F', 'Swing the lantern'],
      ['E, Space, Q', 'Use, jump, drink'],
      ['I, J', 'Inventory, quests'],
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
      'A small complete game: a title screen, a physics level with a HUD and sound, a pause menu, and a Jest test that wins it.',
    picture: cratesPicture,
    controls: [
      ['Arrows or WASD', 'Roll'],
      ['Drag', 'Roll'],
      ['Esc', 'Pause'],
      ['Enter', 'Play, or play again'],
      ['`', 'Open the console (try "journal")'],
    ],
    load: () => import('../crates/main.js'),
    source: () => import('source:crates'),
  },
  {
    name: 'quest',
    title: 'Quest',
    summary:
      'A short adventure that uses the gameplay components: dialogue, a quest, an inventory, enemies with behavior trees, a config file and saves.',
    picture: questPicture,
    controls: [
      ['WASD or arrows', 'Walk'],
      ['Space, E, Q', 'Attack, talk, drink'],
      ['Esc', 'Pause, or save'],
      ['`', 'Open the console (try "journal")'],
    ],
    load: () => import('../quest/main.js'),
    source: () => import('source:quest'),
  },
  {
    name: 'menus',
    title: 'Menus',
    summary:
      'UI widgets, text in seven writing systems, rebindable controls and the debug tools. They work with a mouse, a keyboard, touch, a gamepad or a screen reader.',
    picture: menusPicture,
    controls: [
      ['Arrows, Tab, Enter', 'Navigate a menu'],
      ['WASD, Space, I', 'Walk, jump, inventory'],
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
    summary:
      'Physically based metal, paint, cloth, wax, brick and glass, with image-based lighting from a procedural sky or an HDR environment map.',
    picture: materialsPicture,
    controls: [
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['Point or tap', 'Show the name of a material'],
    ],
    antialias: false,
    load: () => import('../materials/main.js'),
    source: () => import('source:materials'),
  },
  {
    name: 'lights',
    title: 'Lights',
    summary:
      'Hundreds of moving point lights, with forward or deferred rendering, and a switch for each post-processing effect.',
    picture: lightsPicture,
    controls: [['Drag, wheel or pinch', 'Orbit, zoom']],
    antialias: false,
    load: () => import('../lights/main.js'),
    source: () => import('source:lights'),
  },
  {
    name: 'crowd',
    title: 'Crowd',
    summary:
      'Hundreds of skinned characters in a few draw calls. Each has its own blend tree and moves by root motion.',
    picture: crowdPicture,
    controls: [
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['Click', 'Make a robot wave'],
      ['Space', 'Make all the robots wave'],
    ],
    load: () => import('../crowd/main.js'),
    source: () => import('source:crowd'),
  },
  {
    name: 'particles',
    title: 'Particles',
    summary: 'Fire, smoke, sparks, water, fireworks and up to 200,000 snowflakes, simulated on the GPU.',
    picture: particlesPicture,
    controls: [
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['Click the ground', 'Launch a firework'],
    ],
    antialias: false,
    load: () => import('../particles/main.js'),
    source: () => import('source:particles'),
  },
  {
    name: 'terrain',
    title: 'Terrain',
    summary:
      'A heightmap of a million samples, textured by height and slope, with a forest and a collider that boulders roll down.',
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
      '20,000 entities in one draw call, by automatic instancing. Each has its own mesh and its own update method.',
    picture: swarmPicture,
    controls: [['Drag', 'Look around']],
    load: () => import('../swarm/main.js'),
    source: () => import('source:swarm'),
  },
  {
    name: 'city',
    title: 'City',
    summary:
      '100,000 buildings, each one an entity, with frustum culling, level of detail in the parks, and a second camera for the minimap.',
    picture: cityPicture,
    controls: [
      ['Drag', 'Look around'],
      ['Arrows or WASD', 'Fly'],
      ['Click', 'Select a building'],
    ],
    load: () => import('../city/main.js'),
    source: () => import('source:city'),
  },
  {
    name: 'gallery',
    title: 'Gallery',
    summary:
      '21 million triangles of loaded models, with automatic level of detail, occlusion culling and cached shadows.',
    picture: galleryPicture,
    controls: [['Drag, wheel or pinch', 'Orbit, zoom']],
    load: () => import('../gallery/main.js'),
    source: () => import('source:gallery'),
  },
  {
    name: 'renderers',
    title: 'Renderers',
    summary: 'Lit and unlit meshes, sprites, lines and points. The grass is drawn by a custom instanced shader.',
    picture: renderersPicture,
    controls: [
      ['Drag', 'Orbit'],
      ['Point or tap', 'Show the name of an object'],
    ],
    load: () => import('../renderers/main.js'),
    source: () => import('source:renderers'),
  },
  {
    name: 'prefab',
    title: 'Prefab',
    summary:
      'Two levels, each a single glTF file with its own camera, sun, colliders and gameplay objects. The next level preloads while you play.',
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
    summary: 'Rigid bodies and joints: stacks to knock down, a wrecking ball, a rope bridge, two motors and a trigger.',
    picture: physicsPicture,
    controls: [
      ['Click', 'Throw a ball'],
      ['Space', 'Fire a bullet at 300 m/s'],
      ['Drag, wheel or pinch', 'Orbit, zoom'],
      ['R', 'Reset the scene'],
    ],
    load: () => import('../physics/main.js'),
    source: () => import('source:physics'),
  },
  {
    name: 'walk',
    title: 'Walk',
    summary:
      'A character controller in first and third person, on a triangle mesh collider with stairs, slopes, a door, crates and moving platforms.',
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
      'Positional audio with distance attenuation and the Doppler effect, audio sprites, a spectrum analyzer, and music that crossfades between scenes.',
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
      'A video texture in a 3D scene. Switch the audio track and the subtitles, or drop in your own video. The file is not uploaded.',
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
    summary: 'Procedural audio: the game generates samples on demand, and streams them through an AppSource.',
    picture: synthPicture,
    controls: [['Options', 'Change the waveform']],
    load: () => import('../synth/main.js'),
    source: () => import('source:synth'),
  },
  {
    name: 'graph',
    title: 'Graph',
    summary:
      "A viewer for network graphs, from the engine's own imports to 10,000 nodes and 60,000 links. Drop in your own DOT, GraphML, CSV or JSON file.",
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
      'Drop in your own glTF, GLB, OBJ or SMD model, or an image. The file is read in this page, and is not uploaded.',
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
