import { Catalog } from '../core/catalog.js';
import { Model } from './model.js';
import type { ModelPart } from './model.js';

/**
 * A registry of models by name. A scene's registry is released with the scene, and falls back to the engine's.
 *
 * @example this.models.add('ball', { geometry: sphere(), material: new Material({ color: 'tomato' }) });
 */
export class ModelsManager extends Catalog<Model> {
  constructor(fallback?: ModelsManager) {
    super('model', fallback);
  }

  override add(name: string, model: ModelPart | Model): Model {
    return super.add(name, model instanceof Model ? model : new Model([{ parts: [{ ...model }] }]));
  }
}
