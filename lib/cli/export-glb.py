# Run inside Blender by `proscenium import`, with the file to write as the last argument.
import sys

import bpy

WANTED = {
    "filepath": sys.argv[-1],
    "export_format": "GLB",
    "export_extras": True,  # custom properties
    "export_cameras": True,
    "export_lights": True,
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

# Each version has its own set of options.
known = bpy.ops.export_scene.gltf.get_rna_type().properties.keys()
bpy.ops.export_scene.gltf(**{name: value for name, value in WANTED.items() if name in known})
