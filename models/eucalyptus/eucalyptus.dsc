[stand]
Plot, char
Site^Index^(m), float, 2
Age^(months), float, 1, p
Basal^Area^(sq m/ha), float, 4, p
Volume^(cu m/ha), float, 2, p
MAI^(cu m/ha/yr), float, 3, p
Height^(m), float, 1
Step^(months), float, 1
