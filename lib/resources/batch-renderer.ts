import type { MapName } from '../formats/model-data.js';

/** The GLSL type of a per-instance attribute. */
export type AttributeType = 'float' | 'vec2' | 'vec3' | 'vec4';

/** The custom attributes of a batch renderer: the GLSL type of each, by its name in the vertex shader. */
export type InstanceLayout = Readonly<Record<string, AttributeType>>;

/** Values for some of a layout's attributes: a number for a `float`, and an array for a vector. */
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

/**
 * A vertex shader and a fragment shader that render batches of meshes, and the attributes that each mesh supplies to
 * them. Create one with {@link defineRenderer}.
 */
export interface BatchRenderer<Layout extends InstanceLayout = InstanceLayout> {
  /** The renderer's name in error messages. */
  readonly name: string;
  /** The names and types of the renderer's custom attributes. */
  readonly layout: Layout;
  /** @internal The final source of each stage, and the lighting and maps it uses. Material extensions need `mesh`. */
  readonly shaders: { vertex: string; fragment: string; lit: boolean; maps: readonly MapName[]; mesh?: boolean };
  /** @internal Unset if the layout is empty. */
  readonly packing?: Packing;
}
