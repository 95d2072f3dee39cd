import { messageOf } from '../../core/errors.js';
import type { LoadedModel, LoadedNode } from '../../features/loading/loaded-model.js';
import type { Bounds } from '../../core/math/vectors.js';
import { pluralize, examine, forTerminal, labeled, printable, UsageError } from './command.js';
import type { Command } from './command.js';
import type { Examination, ImageReport, ModelReport } from './examine.js';
import { inspectIfGraph } from './inspect-graph.js';
import { discoverIfMedia, mediaLines, mediaReport } from './inspect-media.js';

const MAX_TREE_LINES = 40;
/** A list of more than this many characters is printed with a line for each item. */
const MAX_ROW = 100;
const FORMAT_NAMES: Record<string, string | undefined> = { gltf: 'glTF', hdr: 'Radiance HDR', webp: 'WebP' };

type Row = readonly [label: string, values: readonly (string | false | undefined)[] | undefined];

const formatNumber = (value: number): string => String(Number(value.toPrecision(4)));
const formatPoint = (values: readonly number[]): string => `(${values.map(formatNumber).join(', ')})`;
const sizeOf = ({ min, max }: Bounds): string =>
  `${max.map((end, axis) => formatNumber(end - min[axis])).join(' × ')}, from ${formatPoint(min)} to ${formatPoint(max)}`;

function imageRows({ width, height, faces, meanRGB, max }: ImageReport): Row[] {
  return [
    ['size', [`${width} × ${height}`, faces !== undefined && `${faces} faces`]],
    ['light', meanRGB && [`mean ${formatPoint(meanRGB)}`, `at most ${formatNumber(max ?? 0)}`]],
  ];
}

function modelRows(report: ModelReport, model: LoadedModel): Row[] {
  const countIfAny = (count: number | undefined, one: string, many?: string): string | false =>
    !!count && pluralize(count, one, many);
  const { triangles, lines, points, vertices, bounds, extensionsRequired } = report;
  return [
    ['generator', [report.generator]],
    [
      'geometry',
      [
        countIfAny(triangles, 'triangle'),
        countIfAny(lines, 'line'),
        countIfAny(points, 'point'),
        countIfAny(vertices, 'vertex', 'vertices'),
      ],
    ],
    ['size', bounds && [sizeOf(bounds)]],
    ['area', [triangles > 0 && formatNumber(report.area)]],
    ['materials', [...new Set(model.parts.map(({ material }) => material))].map(({ name }) => name || '(unnamed)')],
    ['variants', model.variants],
    ['scenes', model.scenes.length > 1 ? model.scenes.map((name, i) => name || `(${i})`) : []],
    [
      'has',
      [
        countIfAny(report.images, 'image'),
        countIfAny(report.cameras, 'camera'),
        countIfAny(report.lights, 'light'),
        report.morphed && 'morph targets',
      ],
    ],
    ['skins', report.joints.map((count) => pluralize(count, 'joint'))],
    ['animations', report.animations.map(({ name, duration }) => `${name ?? '(unnamed)'} ${formatNumber(duration)} s`)],
    [
      'extensions',
      report.extensionsUsed?.map((name) => (extensionsRequired?.includes(name) ? `${name} (required)` : name)),
    ],
    ['files', report.siblings],
    ['missing', report.missing],
    ...model.warnings.map((warning): Row => ['warning', [forTerminal(warning)]]),
  ];
}

function treeOf({ nodes }: LoadedModel): string[] {
  const children = new Map<number, number[]>();
  nodes.forEach(({ parent }, index) => {
    const siblings = children.get(parent);
    if (siblings) siblings.push(index);
    else children.set(parent, [index]);
  });
  const describe = ({ name, parts, camera, light, properties }: LoadedNode, instances: number): string => {
    const triangles = parts.reduce((sum, { geometry }) => sum + geometry.triangleCount, 0);
    const custom = Object.keys(properties).length > 0 && JSON.stringify(properties).slice(0, 100);
    const notes = [
      triangles > 0 && pluralize(triangles, 'triangle'),
      instances > 0 && pluralize(instances, 'instance'),
    ];
    return [name || '(unnamed)', ...notes, camera && 'camera', light && `${light.type} light`, custom]
      .filter(Boolean)
      .join('  ');
  };
  const lines: string[] = [];
  const list = (parent: number, indent: string): void => {
    for (const index of children.get(parent) ?? []) {
      if (lines.length === MAX_TREE_LINES || nodes[index].isInstance) continue;
      lines.push(
        indent + describe(nodes[index], children.get(index)?.filter((child) => nodes[child].isInstance).length ?? 0),
      );
      list(index, `${indent}  `);
    }
  };
  list(-1, '');
  const more = nodes.filter((node) => !node.isInstance).length - lines.length;
  return more > 0 ? [...lines, `… and ${pluralize(more, 'more node')}`] : lines;
}

function describe({ report, model }: Examination): string {
  const rows = model ? modelRows(report as ModelReport, model) : imageRows(report as ImageReport);
  const lines = rows.flatMap(([label, values = []]) => {
    const present = values.filter(Boolean) as string[];
    const joined = present.join(', ');
    return labeled(label, joined.length > MAX_ROW || joined === '' ? present : [joined]);
  });
  if (model) lines.push(...labeled('nodes', treeOf(model)));
  const title = `${report.path}: ${FORMAT_NAMES[report.format] ?? report.format.toUpperCase()}`;
  return [title, ...lines].map((line) => printable(line)).join('\n');
}

async function inspect(path: string): Promise<{ report: object; text: () => string }> {
  const media = await discoverIfMedia(path);
  if (media) return { report: mediaReport(media), text: () => mediaLines(media).join('\n') };
  const graph = await inspectIfGraph(path);
  if (graph) return graph;
  const examination = await examine(path);
  return { report: examination.report, text: () => describe(examination) };
}

export const inspectCommand: Command = {
  usage: 'inspect FILE…',
  summary: 'Report on models, images, audio, video, subtitles and graphs',
  help: `Loads each glTF, GLB, OBJ, SMD, image or graph file, and reports what is in it. For audio, video and
subtitle files, it reads the headers and lists the streams. The exit status is 1 if any file fails.

Options:
  --json  Print a JSON array, with an object for each file in order, or { path, error } for one that failed`,
  options: { json: { type: 'boolean' } },

  async run(files, { json }) {
    if (files.length === 0) throw new UsageError('Give one or more files to inspect.');
    const reports: object[] = [];
    for (const [index, path] of files.entries()) {
      try {
        const { report, text } = await inspect(path);
        reports.push(report);
        if (!json) console.log(`${index > 0 ? '\n' : ''}${text()}`);
      } catch (thrown) {
        const error = forTerminal(messageOf(thrown));
        reports.push({ path, error });
        if (!json) console.error(`proscenium: ${printable(error)}`);
      }
    }
    if (json) console.log(JSON.stringify(reports, null, 2));
    return reports.every((report) => !('error' in report));
  },
};
