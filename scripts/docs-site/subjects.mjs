/** The subjects of the API reference, in order, each with the paths under lib/ that it covers. The longest match wins. */
const SUBJECTS = {
  'Engine, scenes and entities': ['engine', 'core'],
  'Timers and tweens': [
    'engine/timers',
    'engine/time-scale',
    'kits/gameplay/tween',
    'kits/gameplay/coroutine',
    'kits/gameplay/easing',
    'kits/gameplay/time',
  ],
  'Scene graph, meshes and cameras': ['scene', 'render', 'features/threads'],
  'Geometry, materials and textures': ['resources', 'features/graphics/materials'],
  'Lights, sky and fog': ['features/graphics/lighting', 'scene/light', 'scene/directional-light'],
  'Post-processing and pipelines': [
    'features/graphics/post-processing',
    'features/graphics/pipeline',
    'render/quality',
  ],
  Animation: ['features/animation'],
  'Particles and terrain': ['features/graphics/particles', 'features/graphics/terrain'],
  'Assets and prefabs': ['resources/assets', 'features/loading', 'features/prefabs', 'features/config', 'formats'],
  Physics: ['features/physics'],
  'Character and camera controls': ['features/cameras', 'features/physics/character'],
  Input: ['engine/input', 'features/input'],
  'User interface and text': ['features/ui', 'features/graphics/text', 'features/menus', 'shell'],
  Audio: ['features/audio'],
  'Video and media pipelines': ['media', 'formats/media'],
  Gameplay: ['kits/gameplay'],
  'Saves, scene files and replay': ['persistence', 'engine/protocols'],
  'Graph viewer': ['kits/graph-viewer'],
  Math: ['core/math'],
  'Queries and debugging': ['tools/debug', 'engine/query'],
  Testing: ['tools/testing', 'platform/headless', 'gpu/headless'],
  'Extension points': ['scene/extension', 'engine/extension'],
  Ports: ['platform', 'gpu'],
};

export const SUBJECT_TITLES = Object.keys(SUBJECTS);

const PREFIXES = Object.entries(SUBJECTS)
  .flatMap(([title, prefixes]) => prefixes.map((prefix) => ({ title, prefix })))
  .sort((a, b) => b.prefix.length - a.prefix.length);

/** Returns the subject's title for an export of `entryPoint`. `file` declares it, and is relative to lib/. */
export function subjectTitleOf(entryPoint, file) {
  if (entryPoint === 'proscenium/extend') return 'Extension points';
  const match = PREFIXES.find(({ prefix }) => file.startsWith(prefix));
  if (!match) throw new Error(`lib/${file} has no subject. Add its folder to scripts/docs-site/subjects.mjs.`);
  return match.title;
}
