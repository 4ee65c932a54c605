[stand]
Stand, char
Site^Index, int
Age, int, , p
Height, float, 1
Trees, float, 1

[tree]
Species, char
DBH, float, 1
Height, float, 1
TPA, float, 2
YOB, int
