import { SOURCE_OPTIONS } from '../../../engine/component.js';
import { sceneFileType } from '../../../engine/protocols/scene-file.js';
import type { SceneFileModule } from '../../../engine/protocols/scene-file.js';
import { WorldText } from './world-text.js';

export const textModule = (): SceneFileModule => ({
  types: [
    sceneFileType(WorldText, {
      type: 'text',
      write: (text, writer) => ({
        options: writer.pack({ ...text[SOURCE_OPTIONS], parent: undefined, text: text.text }),
      }),
      read: ({ options }, reader, node) => new WorldText(reader.owner, { ...reader.unpack(options), ...node }),
    }),
  ],
});
