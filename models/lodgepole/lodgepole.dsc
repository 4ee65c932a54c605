[stand]
Stand, char
Site^Index^(m), float, 2
Age^(yr), int, , p
Trees^(stems/ha), float, 2, p
Height^(m), float, 4, p
Basal^Area^(sq m/ha), float, 4, p
QMD^(cm), float, 2, p
Volume^(cu m/ha), float, 2, p
Merch^Volume^(cu m/ha), float, 2, p
MAI^(cu m/ha/yr), float, 4, p
Merch^MAI^(cu m/ha/yr), float, 4, p
Density^Factor^(stems/ha), float, 5
Predicted^Height^(m), float, 4
Predicted^Basal Area^(sq m/ha), float, 4

[distribution]
Stand, char
Age^(yr), int
DBH^(cm), int
Trees^(stems/ha), float, 2
Basal^Area^(sq m/ha), float, 4
