[tree]
Plot, char
Species, char
DBH^(in), float, 4, p
Height^(ft), float, 3, p
Crown^Ratio^(%), int
Trees^(trees/ac), float, 6
Age^(yr), int, , p
Site^Species, char
Site^Index^(ft), float, 1
Ecounit, char
Planted, int
Slope^(%), int
Aspect^(degrees), int
Step^(yr), int
Thin To^Basal Area^(sq ft/ac), float, 2
Tree^ID, char
Tree^Volume^(cu ft), float, 2
Forest^Type, char
Latitude^(degrees), float, 2
Longitude^(degrees), float, 2
Elevation^(ft), int
Volume^Equation, char
Removed^Trees^(trees/ac), float, 2
Removed^Basal Area^(sq ft/ac), float, 2
Removed^Volume^(cu ft/ac), float, 1
Removed^Sawlog Volume^(cu ft/ac), float, 1
Removed^Board Feet^(bd ft/ac), int
Survivors^(trees/ac), float, 2
Path^Intercept, float, 8
Path^Slope, float, 8
Raised^SDI Max, float, 4
Total^Removed^(cu ft/ac), float, 1
Type Before^Thinning, char
Crown^Percent^(%), float, 2
DBH^Growth^(in), float, 4
Past^DBH^(in), float, 4
Growth^Years^(yr), float, 1
Years Since^Calibration^(yr), int
Growth^Scale, float, 6
Thin To^(trees/ac), float, 2
Thin To^SDI, float, 2
Thin^Target, float, 4
Thin^Measure, char
Thin^Order, char
Thin^Min DBH^(in), float, 2
Thin^Max DBH^(in), float, 2
Thin^Species, char
Thin^Efficiency, float, 3
Mult^Species, char
Mult^DDS, float, 4
Mult^Height, float, 4
Mult^Small Height, float, 4
Mult^Small DBH, float, 4
Mult^Mortality, float, 4
Mult^Min DBH^(in), float, 2
Mult^Max DBH^(in), float, 2
Removed^Biomass^(tons/ac), float, 3
Removed^Carbon^(tons/ac), float, 3
Removed^Merch Carbon^(tons/ac), float, 3
Warnings^Given, char
Year, int, , p

[stand]
Plot, char
Age^(yr), int, , p
Trees^(trees/ac), float, 3, p
Basal^Area^(sq ft/ac), float, 3, p
QMD^(in), float, 4, p
Top^Height^(ft), float, 3, p
SDI, float, 1, p
Volume^(cu ft/ac), float, 1, p
Sawlog^Volume^(cu ft/ac), float, 1, p
Board^Feet^(bd ft/ac), int, , p
Total^Volume^(cu ft/ac), float, 1, p
MAI^(cu ft/ac/yr), float, 3, p
CCF, float, 1, p
Forest^Type, char
Removed^Trees^(trees/ac), float, 2
Removed^Basal Area^(sq ft/ac), float, 2
Removed^Volume^(cu ft/ac), float, 1
Removed^Sawlog Volume^(cu ft/ac), float, 1
Removed^Board Feet^(bd ft/ac), int
Biomass^(tons/ac), float, 3, p
Carbon^(tons/ac), float, 3, p
Root^Carbon^(tons/ac), float, 3, p
Merch^Carbon^(tons/ac), float, 3, p
Forest^Type Code, int
Removed^Biomass^(tons/ac), float, 3
Removed^Carbon^(tons/ac), float, 3
Removed^Merch Carbon^(tons/ac), float, 3
Year, int, , p

[distribution]
Plot, char
Age^(yr), int
DBH^(in), int
Trees^(trees/ac), float, 3
Height^(ft), float, 1
Basal^Area^(sq ft/ac), float, 3
Volume^(cu ft/ac), float, 1
Biomass^(tons/ac), float, 3
Carbon^(tons/ac), float, 3
Root^Carbon^(tons/ac), float, 3
Merch^Carbon^(tons/ac), float, 3
Year, int, , p
