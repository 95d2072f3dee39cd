import { droppedFiles } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { element } from '../element.js';
import { Tuning } from '../tuning.js';
import { addMenu, addPlayer } from './player.js';
import { report } from './report.js';
import { Viewer } from './viewer.js';
import type { Choice } from './viewer.js';

const SAMPLES = ['knot.glb', 'runner.glb', 'meadow.glb', 'cog.obj', 'sunset.hdr'];

/** Names only rank the files of a drop: models first, and what is merely part of one not at all. */
function candidates(files: NonNullable<Choice['files']>): string[] {
  // SMD files go last. The largest of them is most likely the mesh that the rest animate.
  const rank = ([name, { size }]: (typeof files)[number]): number => (/\.smd$/i.test(name) ? 1 / (1 + size) : 0);
  const names = files.toSorted((a, b) => rank(a) - rank(b) || (a[0] < b[0] ? -1 : 1)).map(([name]) => name);
  const models = names.filter((name) => /\.(gltf|glb|vrm|obj|smd)$/i.test(name));
  return models.length > 0 ? models : names.filter((name) => !/\.(mtl|bin|txt)$|(^|\/)\./i.test(name));
}

function addControls(viewer: Viewer, show: (choice: Choice) => void): void {
  const [{ panel }, { path, files }] = [new Tuning(viewer), viewer.data];
  const paths = files ? candidates(files) : SAMPLES;
  addMenu(panel, 'File', paths, paths.indexOf(path), (i) => show({ path: paths[i], files }));
  const { scenes = [], variants = [], scene = 0, variant } = viewer.file ?? {};
  if (scenes.length > 1)
    addMenu(panel, 'Scene', scenes, scene, (i) => show({ path, files, selection: { scene: i, variant } }));
  const chooseVariant = (i: number): void =>
    show({ path, files, selection: { scene, variant: i === 0 ? null : i - 1 } });
  if (variants.length > 0) addMenu(panel, 'Variant', ['Default', ...variants], (variant ?? -1) + 1, chooseVariant);
  addPlayer(panel, viewer);
}

export async function start({ engine, panel, signal }: DemoHost): Promise<void> {
  const status = element('p', { role: 'status' });
  const problem = element('p', { role: 'alert' });
  const details = element('div');
  const picker = element('input', { type: 'file', multiple: true, hidden: true });
  panel.append(
    element('button', { onclick: () => picker.click() }, 'Choose a model and its files'),
    picker,
    status,
    problem,
    details,
  );

  const show = async (choice: Choice): Promise<void> => {
    problem.textContent = '';
    await engine.ready().catch(() => {});
    engine.scene?.exit('open', choice);
  };
  const open = async (files: NonNullable<Choice['files']>): Promise<void> => {
    const [path] = candidates(files);
    if (path) await show({ path, files });
    else problem.textContent = 'None of those is a model or an image.';
  };
  picker.onchange = () => {
    void open([...(picker.files ?? [])].map((file) => [file.name, file]));
    picker.value = '';
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    void droppedFiles(event.dataTransfer).then(open);
  };
  addEventListener('dragover', (event) => event.preventDefault(), { signal });
  addEventListener('drop', onDrop, { signal });

  // No flow is needed: a plain loop runs one scene after another, and goes back to the last good one on a failure.
  let good: Choice = { path: 'knot.glb' };
  for (let choice = good; !signal.aborted;) {
    try {
      const exited = engine.run(Viewer, choice);
      status.textContent = `Loading ${choice.path}…`;
      await engine.ready();
      good = choice;
      const viewer = engine.scene as Viewer | undefined;
      const { size = [], file } = viewer ?? {};
      const { path } = choice;
      const sides = file ? size.map((side) => Number(Number(side.toFixed(9)).toPrecision(3))) : size.slice(0, 2);
      status.textContent = `${path}: ${sides.join(' × ')} ${file ? 'm' : 'pixels'}`;
      details.replaceChildren(...(file ? report(file) : []));
      if (viewer) addControls(viewer, (next) => void show(next));
      if ((await exited) === 'open') choice = engine.exitData as Choice;
    } catch (error) {
      if (choice === good) throw error;
      problem.textContent = (((error as Error).cause ?? error) as Error).message;
      choice = good;
    }
  }
}
