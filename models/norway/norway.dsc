[stand]
Stand, char
Species, char
Site^Index^(m), float, 5
Age^(yr), int, , p
Trees^(trees/ha), float, 5, p
Height^(m), float, 5, p
Basal^Area^(sq m/ha), float, 5, p
QMD^(cm), float, 3, p
Volume^(cu m/ha), float, 3, p
MAI^(cu m/ha/yr), float, 3, p
Thin To^(trees/ha), float, 2
Thin To^Basal Area^(sq m/ha), float, 3
Removed^Trees^(trees/ha), float, 2
Removed^Basal Area^(sq m/ha), float, 3
Removed^Volume^(cu m/ha), float, 3
Predicted, char
Last^Site Index^(m), float, 5
Last^Trees^(trees/ha), float, 5
Last^Height^(m), float, 5
Last^Basal Area^(sq m/ha), float, 5
Share^Left, float, 6
Thinned^Height^(m), float, 5
Thinned^Age^(yr), int
Total^Removed^(cu m/ha), float, 3
