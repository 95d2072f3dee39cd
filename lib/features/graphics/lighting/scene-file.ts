import { pickDefined } from '../../../core/pick-defined.js';
import { SOURCE_OPTIONS } from '../../../engine/component.js';
import { sceneFileType } from '../../../engine/protocols/scene-file.js';
import type { SceneFileModule, SceneFileType } from '../../../engine/protocols/scene-file.js';
import { CubeMap } from '../../../resources/cube-map.js';
import { settingsType, writeSettings } from '../../../scene/scene-file.js';
import { Fog } from './fog.js';
import { LightGrid } from './light-grid.js';
import { PointLight, SpotLight } from './punctual-lights.js';
import { Sky } from './sky.js';
import { Skybox } from './skybox.js';

const LIGHT_OPTIONS = ['color', 'intensity', 'range', 'shadows'] as const;

const skyboxType = (): SceneFileType =>
  sceneFileType(Skybox, {
    type: 'skybox',
    phase: 'dependents',
    write(skybox, writer) {
      const image = skybox[SOURCE_OPTIONS];
      const faces = image instanceof CubeMap ? image.faces : [image];
      return { options: writeSettings(skybox, writer), faces: faces.map(writer.texture) };
    },
    read({ options, faces }, reader) {
      const textures = faces.map(reader.texture);
      const image = textures.length === 1 ? textures[0] : new CubeMap(textures.map((texture) => texture.image));
      return new Skybox(reader.owner, image, reader.unpack(options));
    },
  });

export const lightingModule = (): SceneFileModule => ({
  types: [
    sceneFileType(PointLight, {
      type: 'pointLight',
      write: (light) => pickDefined(light, LIGHT_OPTIONS),
      read: (options, { owner }, node) => new PointLight(owner, { ...options, ...node }),
    }),
    sceneFileType(SpotLight, {
      type: 'spotLight',
      write: (light) => pickDefined(light, [...LIGHT_OPTIONS, 'innerAngle', 'outerAngle']),
      read: (options, { owner }, node) => new SpotLight(owner, { ...options, ...node }),
    }),
    skyboxType(),
    settingsType('sky', Sky),
    settingsType('fog', Fog),
  ],
  system: { key: 'lightGrid', Class: LightGrid, settings: ['cells', 'extent'] },
});
