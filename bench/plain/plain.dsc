[stand]
Stand, char
Site^Index, int
Age, int, , p
Height, float, 1, p
Trees, float, 1, p
Basal^Area, float, 1, p
