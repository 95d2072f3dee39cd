// Small files that use most of their formats.

export const OBJ = `# Café
mtllib café.mtl
o Étage
v 0 0 0
v 2.5 0 0
v 2.5 1.25 0
v 1 0.5 0
v 0 1.25 0
vt 0 0
vt 1 0.25
vn 0 0 1
usemtl Crème brûlée
s 1
f 1/1/1 2/2/1 3/1/1 4/2/1 5/1/1
g Trim
f -1 -2 -3
l 1 2 3
p 4
`;

export const MTL = `newmtl Crème brûlée
Kd 0.5 0.25 1.0
d 0.75
map_Kd -s 2.5 1 1 maps/bois.png
`;

export const SMD = `version 1
// Café
nodes
0 "racine é" -1
1 "arm" 0
end
skeleton
time 0
0 0 0 1.5 0 0 0
1 2 0 0 0 0 1.5707963
time 2
1 2 0 0.5 0 0 0
end
triangles
bois.png
0 0 0 0 0 0 1 0 0
1 2.5 0 0 0 0 1 1 0.25 1 0 0.25
1 0 1.25 0 0 0 1 0 1 2 0 0.5 1 0.5
end
`;
