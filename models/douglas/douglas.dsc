[stand]
Stand, char
Origin, char
Site^Index^(ft), float, 2
Age^(yr), int, , p
Trees^(trees/ac), float, 5, p
Height^(ft), float, 5, p
Basal^Area^(sq ft/ac), float, 5, p
QMD^(in), float, 6, p
Volume^(cu ft/ac), float, 3, p
Merch^Volume^(cu ft/ac), float, 2, p
Scribner^(bd ft/ac), float, 1, p
Thin To^(trees/ac), float, 2
Thin To^Basal Area^(sq ft/ac), float, 2
Thin^Ratio, float, 3
Nitrogen^(lb/ac), float, 1
Relative^Density, float, 2, p
MAI^(cu ft/ac/yr), float, 3, p
Removed^Trees^(trees/ac), float, 2
Removed^Basal Area^(sq ft/ac), float, 2
Removed^Volume^(cu ft/ac), float, 2
Removed^Merch Volume^(cu ft/ac), float, 2
Removed^Scribner^(bd ft/ac), float, 1
Predicted, char
Last^Site Index^(ft), float, 2
Last^Age^(yr), int
Last^Trees^(trees/ac), float, 5
Last^Height^(ft), float, 5
Last^Basal Area^(sq ft/ac), float, 5
Last^QMD^(in), float, 6
Last^Volume^(cu ft/ac), float, 5
Entry^Height^(ft), float, 5
Entry^Ratio, float, 6
Density^Limit, float, 5
Dying^QMD^(in), float, 6
Basal Area^Latch, int
Volume^Latch, int
Next^QMD Growth^(in), float, 6
Old Age^Density, float, 5
Thinned^Height^(ft), float, 5
Total^Removed^(cu ft/ac), float, 2
Thinnings, int
Share^Cut, float, 6
Was^Dense, int
Least^Mortality^(sq ft/ac/yr), float, 5
Fertilizings, int
Dose^(lb/ac), float, 1
Dose^Age^(yr), int
Earlier^Dose^(lb/ac), float, 1
Earlier^Dose Age^(yr), int
