# Run inside Blender by `proscenium import`, with the file to write as the last argument.
import re
import sys

import bpy

WANTED = {
    "filepath": sys.argv[-1],
    "export_format": "GLB",
    "export_extras": True,  # custom properties
    "export_cameras": True,
    "export_lights": True,
    "use_renderable": True,
    "export_apply": True,  # modifiers
    # Lights keep the strength that they have in the viewport, and are not scaled up to photometric units.
    "convert_lighting_mode": "COMPAT",
    "export_import_convert_lighting_mode": "COMPAT",
}

try:
    import numpy

    # The exporter of Blender 3.4 and older uses this name, which a system's newer NumPy has dropped.
    if "bool" not in vars(numpy):
        numpy.bool = bool
except ImportError:
    sys.exit("Error: Blender's glTF exporter needs NumPy, which this Blender lacks. On Debian, install python3-numpy.")

# An object excluded from renders, such as the cutter of a boolean, is not exported, unless a prefab uses it.
for obj in bpy.context.scene.objects:
    is_collider = re.match(r"u(bx|sp|cp|cx|me)_", obj.name, re.IGNORECASE)
    is_marked = obj.name.startswith("@") or any(name in obj for name in ("type", "collider", "body", "trigger"))
    if obj.hide_render and (is_collider or is_marked) and not obj.library:
        obj.hide_render = False
        if not is_collider:
            obj["visible"] = False

# glTF has no active camera.
if bpy.context.scene.camera and not bpy.context.scene.camera.library:
    bpy.context.scene.camera["active"] = True

# Each version has its own set of options.
known = bpy.ops.export_scene.gltf.get_rna_type().properties.keys()
bpy.ops.export_scene.gltf(**{name: value for name, value in WANTED.items() if name in known})
