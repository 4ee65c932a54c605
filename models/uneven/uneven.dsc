[distribution]
Stand, char
Year, int, , p
Species, char
DBH^(cm), float, 2
Trees^(trees/ha), float, 6
Height^(m), float, 2
Basal^Area^(sq m/ha), float, 4
Volume^(cu m/ha), float, 3
Site^Index^(m), float, 2
Latitude^(degrees), float, 2
Cut^Above^(cm), float, 2
Thin To^Basal Area^(sq m/ha), float, 2
Q, float, 3
Cut^Percent, float, 2
Removed^Trees^(trees/ha), float, 3
Removed^Basal Area^(sq m/ha), float, 4
Removed^Volume^(cu m/ha), float, 3
Removed^Spruce Volume^(cu m/ha), float, 3
Removed^Pine Volume^(cu m/ha), float, 3
Removed^Birch Volume^(cu m/ha), float, 3
Removed^Other Volume^(cu m/ha), float, 3

[stand]
Stand, char
Year, int, , p
Trees^(trees/ha), float, 3, p
Basal^Area^(sq m/ha), float, 4, p
QMD^(cm), float, 3, p
Volume^(cu m/ha), float, 3, p
Spruce^Volume^(cu m/ha), float, 3, p
Pine^Volume^(cu m/ha), float, 3, p
Birch^Volume^(cu m/ha), float, 3, p
Other^Volume^(cu m/ha), float, 3, p
Removed^Trees^(trees/ha), float, 3
Removed^Basal Area^(sq m/ha), float, 4
Removed^Volume^(cu m/ha), float, 3
Removed^Spruce Volume^(cu m/ha), float, 3
Removed^Pine Volume^(cu m/ha), float, 3
Removed^Birch Volume^(cu m/ha), float, 3
Removed^Other Volume^(cu m/ha), float, 3
Site^Index^(m), float, 2
Latitude^(degrees), float, 2
