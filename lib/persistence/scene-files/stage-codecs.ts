import { Camera } from '../../scene/camera.js';
import { DirectionalLight } from '../../scene/directional-light.js';
import { worldOf } from '../../scene/scene-node.js';
import { Fxaa, Msaa } from '../../features/graphics/post-processing/antialiasing.js';
import { Bloom } from '../../features/graphics/post-processing/bloom.js';
import { ColorGrading } from '../../features/graphics/post-processing/color-grading.js';
import { DepthOfField } from '../../features/graphics/post-processing/depth-of-field.js';
import { MotionBlur } from '../../features/graphics/post-processing/motion-blur.js';
import { Ssao } from '../../features/graphics/post-processing/ssao.js';
import { ToneMapping } from '../../features/graphics/post-processing/tone-mapping.js';
import { Vignette } from '../../features/graphics/post-processing/vignette.js';
import { SOURCE_OPTIONS } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { Fog } from '../../features/graphics/lighting/fog.js';
import { PointLight, SpotLight } from '../../features/graphics/lighting/punctual-lights.js';
import { Sky } from '../../features/graphics/lighting/sky.js';
import { Skybox } from '../../features/graphics/lighting/skybox.js';
import { CubeMap } from '../../resources/cube-map.js';
import { DeferredPipeline } from '../../features/graphics/pipeline/deferred-pipeline.js';
import { ForwardPipeline } from '../../features/graphics/pipeline/pipeline.js';
import { LAYER_COUNT } from '../../render/buffers/instance-state-table.js';
import { SunShadow } from '../../render/sun-shadow.js';
import { codec } from './codec.js';
import type { Codec } from './codec.js';
import { pick } from './document.js';
import type { Packed } from './document.js';
import type { Writer } from './writer.js';

const LAMP = ['color', 'intensity', 'range', 'shadows'] as const;

/** The settings of a sky, a fog or an effect, which are those of its own properties that are checked when they are set. */
function settingsOf(thing: Owner, writer: Writer): Packed {
  const names = Object.keys(thing).filter((name) => 'set' in Object.getOwnPropertyDescriptor(thing, name)!);
  return writer.pack(pick(thing, names as never[]));
}

const settled = (
  type: string,
  Class: new (owner: Owner, options: never) => Owner & { enabled?: boolean; camera?: Camera },
): Codec =>
  codec(
    type,
    Class,
    (thing, writer) => ({
      options: settingsOf(thing, writer),
      enabled: thing.enabled,
      camera: thing.camera && (writer.things.get(thing.camera) ?? null),
    }),
    ({ options, enabled, camera }, reader) => {
      // One whose camera had gone showed nothing.
      const target = typeof camera === 'number' ? reader.thing(Camera, camera) : undefined;
      return new Class(reader.owner, {
        ...reader.unpack<object>(options),
        enabled: enabled && camera !== null,
        camera: target,
      } as never);
    },
  );

function shadowOf(light: DirectionalLight): object | false {
  const shadow = light.shadows && worldOf(light).features.find((feature) => feature instanceof SunShadow);
  if (!shadow) return false;
  const { distance, bias, mask } = shadow.settings;
  return {
    distance,
    bias,
    layers: mask === undefined ? mask : [...Array(LAYER_COUNT).keys()].filter((layer) => (mask >> layer) & 1),
  };
}

export const cameraAndLightCodecs = (): Codec[] => [
  codec(
    'camera',
    Camera,
    (camera, writer) => ({
      ...pick(camera, ['projection', 'fov', 'height', 'near', 'far', 'viewport', 'layers', 'background']),
      target: camera.target ? writer.texture(camera.target.texture) : undefined,
    }),
    ({ target, ...lens }, reader, node) =>
      new Camera(reader.owner, { ...lens, ...node, target: target === undefined ? null : reader.targetOf(target) }),
  ),
  codec(
    'directionalLight',
    DirectionalLight,
    (light) => ({ ...pick(light, ['color', 'intensity']), shadows: shadowOf(light) }),
    (options, { owner }, node) => new DirectionalLight(owner, { ...options, ...node }),
  ),
  codec(
    'pointLight',
    PointLight,
    (light) => pick(light, LAMP),
    (options, { owner }, node) => new PointLight(owner, { ...options, ...node }),
  ),
  codec(
    'spotLight',
    SpotLight,
    (light) => pick(light, [...LAMP, 'innerAngle', 'outerAngle']),
    (options, { owner }, node) => new SpotLight(owner, { ...options, ...node }),
  ),
];

/** What surrounds a scene, or is done to its picture. */
export const surroundingCodecs = (): Codec[] => [
  codec(
    'skybox',
    Skybox,
    (sky, writer) => ({
      options: settingsOf(sky, writer),
      faces: (sky[SOURCE_OPTIONS] instanceof CubeMap ? sky[SOURCE_OPTIONS].faces : [sky[SOURCE_OPTIONS]]).map(
        writer.texture,
      ),
    }),
    ({ options, faces }, reader) => {
      const textures = faces.map(reader.texture);
      return new Skybox(
        reader.owner,
        faces.length === 1 ? textures[0] : new CubeMap(textures.map(({ image }) => image)),
        reader.unpack(options),
      );
    },
  ),
  ...Object.entries({
    ...{
      sky: Sky,
      fog: Fog,
      deferredPipeline: DeferredPipeline,
      forwardPipeline: ForwardPipeline,
      fxaa: Fxaa,
      msaa: Msaa,
    },
    ...{ bloom: Bloom, colorGrading: ColorGrading, depthOfField: DepthOfField, motionBlur: MotionBlur, ssao: Ssao },
    ...{ toneMapping: ToneMapping, vignette: Vignette },
  }).map(([type, Class]) => settled(type, Class)),
];
