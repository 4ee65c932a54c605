[tree]
Species, char
DBH, float, 2, p
TPA, float, 2
[stand]
Summary^Number, int
Trees, float, 1
Basal^Area, float, 2, p
