// What a procedural mesh's vertex shader knows about the instance that it is drawing. docs/extending.md describes both.
#define INSTANCE_INDEX_ uint(float(gl_InstanceID) * uRange.z + aMergeIndex - uRange.w)
#define INSTANCE_ENTRY_ ITEM_(uVisible, uint(uRange.x) + INSTANCE_INDEX_).r
