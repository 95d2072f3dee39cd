import type { MapName } from '../formats/model-data.js';

/** The GLSL type of a value that each instance has. */
export type AttributeType = 'float' | 'vec2' | 'vec3' | 'vec4';

/** The attributes that each mesh or instance has a value of, by their names in the vertex shader. */
export type InstanceLayout = Readonly<Record<string, AttributeType>>;

/** Values for some of a layout's attributes. */
export type Attributes<Layout extends InstanceLayout = InstanceLayout> = {
  readonly [Name in keyof Layout]?: Layout[Name] extends 'float'
    ? number
    : 'float' extends Layout[Name]
      ? number | ArrayLike<number>
      : ArrayLike<number>;
};

/** Where a layout's attributes lie in a record, after its texel of tint. */
export interface Packing {
  /** In floats: a multiple of 4, with the tint. */
  readonly size: number;
  /** An attribute's first float, how many it has, and how errors name it. Throws for an unknown name. */
  locate(name: string): readonly [offset: number, size: number, title: string];
  /** Checks all of the values, then writes them into the record that starts at `at`. */
  write(values: Attributes, data: Float32Array | number[], at: number): void;
}

/** A way to draw batches of meshes, and the attributes that it needs of each. `defineRenderer` makes one. */
export interface BatchRenderer<Layout extends InstanceLayout = InstanceLayout> {
  readonly name: string;
  readonly layout: Layout;
  /** @internal The end of each stage, and what it takes from a scene and a material. Extensions apply to a `mesh`. */
  readonly shaders: { vertex: string; fragment: string; lit: boolean; maps: readonly MapName[]; mesh?: boolean };
  /** @internal Unset if the layout is empty. */
  readonly packing?: Packing;
}
