import { Body, box, capsule, cylinder, Entity, Material, Mesh, sphere } from 'proscenium';
import type { BodyOptions, Color, ModelsManager, Owner, Vec3 } from 'proscenium';

type Form = 'box' | 'sphere' | 'cylinder' | 'capsule';

/** One white model of each form serves for all: a thing scales it and tints it. */
export function addForms(models: ModelsManager): void {
  const material = new Material({ roughness: 0.55 });
  const geometries = {
    box: box(),
    sphere: sphere(),
    cylinder: cylinder(),
    capsule: capsule({ radius: 0.5, height: 2 }),
  };
  for (const [name, geometry] of Object.entries(geometries)) models.add(name, { geometry, material });
}

export interface ThingOptions extends Omit<BodyOptions, 'shape'> {
  form?: Form;
  /** A round form is as deep as it is wide, and a capsule twice as high. */
  size: Vec3;
  color: Color;
}

function shapeOf(type: NonNullable<ThingOptions['form']>, size: ThingOptions['size']): BodyOptions['shape'] {
  if (type === 'box') return { type, size };
  const radius = size[0] / 2;
  return type === 'sphere' ? { type, radius } : { type, radius, height: size[1] };
}

/** A body, and a mesh of the same shape that follows it. */
export class Thing extends Entity {
  readonly body: Body;
  readonly mesh: Mesh;
  readonly color: Color;

  constructor(owner: Owner, { form = 'box', size, color, ...options }: ThingOptions) {
    super(owner);
    this.color = color;
    this.body = new Body(this, { shape: shapeOf(form, size), ...options });
    this.mesh = new Mesh(this, form, { scale: form === 'capsule' ? size[0] : size, tint: color }).follow(this.body);
  }
}
