import { Catalog } from '../core/catalog.js';
import { Model } from './model.js';
import type { ModelPart } from './model.js';

/**
 * A registry of models by name, available as `scene.models` and `engine.models`. A scene's registry is released with
 * the scene. A name that is missing from it is looked up in the engine's registry.
 *
 * @example
 * ```ts
 * this.models.add('ball', { geometry: sphere(), material: new Material({ color: 'tomato' }) });
 * new Mesh(this, 'ball');
 * ```
 */
export class ModelsManager extends Catalog<Model> {
  /**
   * Creates an empty registry. Each scene and each engine already has one.
   *
   * @param fallback - The registry in which missing names are looked up.
   */
  constructor(fallback?: ModelsManager) {
    super('model', fallback);
  }

  /**
   * Registers a model under a name. The name may hide a model of the fallback registry.
   *
   * @param name - The name that meshes refer to the model by.
   * @param model - A model, or a single `{ geometry, material }` part from which a model is created.
   * @returns The registered model.
   * @throws {@link ProsceniumError} `duplicate-name` if this registry already has another model with that name, or
   *   `bad-argument` if the name or the part is invalid.
   */
  override add(name: string, model: ModelPart | Model): Model {
    return super.add(name, model instanceof Model ? model : new Model([{ parts: [{ ...model }] }]));
  }
}
