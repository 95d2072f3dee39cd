import type { MapName } from '../formats/model-data.js';

/** The GLSL type of a per-instance attribute. */
export type AttributeType = 'float' | 'vec2' | 'vec3' | 'vec4';

/** The types of the per-mesh or per-instance attributes, by their names in the vertex shader. */
export type InstanceLayout = Readonly<Record<string, AttributeType>>;

/** Values for some of a layout's attributes. */
export type Attributes<Layout extends InstanceLayout = InstanceLayout> = {
  readonly [Name in keyof Layout]?: Layout[Name] extends 'float'
    ? number
    : 'float' extends Layout[Name]
      ? number | ArrayLike<number>
      : ArrayLike<number>;
};

/** The offsets of a layout's attributes in a record, after the record's tint texel. */
export interface Packing {
  /** The size of a record in floats, including the tint. It is a multiple of 4. */
  readonly size: number;
  /** Returns an attribute's offset and size in floats, and its name for error messages. Throws for an unknown name. */
  locate(name: string): readonly [offset: number, size: number, title: string];
  /** Checks all of the values, then writes them into the record that starts at `at`. */
  write(values: Attributes, data: Float32Array | number[], at: number): void;
}

/** The shaders that draw batches of meshes, and the per-mesh attributes they need. `defineRenderer` creates one. */
export interface BatchRenderer<Layout extends InstanceLayout = InstanceLayout> {
  readonly name: string;
  readonly layout: Layout;
  /** @internal The final source of each stage, and the lighting and maps it uses. Material extensions need `mesh`. */
  readonly shaders: { vertex: string; fragment: string; lit: boolean; maps: readonly MapName[]; mesh?: boolean };
  /** @internal Unset if the layout is empty. */
  readonly packing?: Packing;
}
