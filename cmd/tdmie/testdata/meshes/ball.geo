SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Mesh.MeshSizeMin = 1.2;
Mesh.MeshSizeMax = 1.2;
