[stand]
Stand, char
Site^Index^(ft), float, 2
Age^(yr), int, , p
Trees^(trees/ac), float, 2, p
Height^(ft), float, 3, p
Basal^Area^(sq ft/ac), float, 3, p
QMD^(in), float, 3, p
Relative^Spacing, float, 4, p
Volume^(cu ft/ac), float, 1, p
Green^Weight^(tons/ac), float, 2, p
Pulpwood^(tons/ac), float, 2, p
Chip-n-Saw^(tons/ac), float, 2, p
Sawtimber^(tons/ac), float, 2, p
MAI^(tons/ac/yr), float, 4, p
Region, char
Thin To^(trees/ac), float, 2
Thin^Rows, int
Nitrogen^(lb/ac), float, 1
Phosphorus^(lb/ac), float, 1
Removed^Trees^(trees/ac), float, 2
Removed^Weight^(tons/ac), float, 2
Removed^Pulpwood^(tons/ac), float, 2
Removed^Chip-n-Saw^(tons/ac), float, 2
Removed^Sawtimber^(tons/ac), float, 2
Volume^Inside Bark^(cu ft/ac), float, 1, p
Dry^Weight^(tons/ac), float, 2, p
Predicted^Height^(ft), float, 3
Predicted^Basal Area^(sq ft/ac), float, 3
Thinnings, int
Total^Removed^(tons/ac), float, 2
Height^Response^(ft), float, 4
Basal Area^Response^(sq ft/ac), float, 4
Height^Response Rate^(ft/yr), float, 6
Basal Area^Response Rate^(sq ft/ac/yr), float, 6
Thin To^Basal Area^(sq ft/ac), float, 2

[distribution]
Stand, char
Age^(yr), int, , p
DBH^(in), float, 1, p
Trees^(trees/ac), float, 4
Height^(ft), float, 3, p
Basal^Area^(sq ft/ac), float, 4
Green^Weight^(tons/ac), float, 3
Site^Index^(ft), float, 2
Dominant^Height^(ft), float, 3, p
Region, char
Step^(yr), int
Thin To^(trees/ac), float, 2
Thin^Rows, int
Nitrogen^(lb/ac), float, 1
Phosphorus^(lb/ac), float, 1
Removed^Trees^(trees/ac), float, 2
Removed^Weight^(tons/ac), float, 2
Removed^Pulpwood^(tons/ac), float, 2
Removed^Chip-n-Saw^(tons/ac), float, 2
Removed^Sawtimber^(tons/ac), float, 2
Predicted^Height^(ft), float, 3
Predicted^Dominant Height^(ft), float, 3
Thinnings, int
Total^Removed^(tons/ac), float, 2
Height^Response^(ft), float, 4
Basal Area^Response^(sq ft/ac), float, 4
Height^Response Rate^(ft/yr), float, 6
Basal Area^Response Rate^(sq ft/ac/yr), float, 6
Class^Variance^(sq in), float, 5
Thin To^Basal Area^(sq ft/ac), float, 2

[tree]
Stand, char
Age^(yr), int, , p
DBH^(in), float, 3, p
Trees^(trees/ac), float, 4
Height^(ft), float, 3, p
Basal^Area^(sq ft/ac), float, 4
Green^Weight^(tons/ac), float, 3
Site^Index^(ft), float, 2
Dominant^Height^(ft), float, 3, p
Region, char
Step^(yr), int
Thin To^(trees/ac), float, 2
Thin^Rows, int
Nitrogen^(lb/ac), float, 1
Phosphorus^(lb/ac), float, 1
Removed^Trees^(trees/ac), float, 2
Removed^Weight^(tons/ac), float, 2
Removed^Pulpwood^(tons/ac), float, 2
Removed^Chip-n-Saw^(tons/ac), float, 2
Removed^Sawtimber^(tons/ac), float, 2
Predicted^Height^(ft), float, 3
Predicted^Dominant Height^(ft), float, 3
Thinnings, int
Total^Removed^(tons/ac), float, 2
Height^Response^(ft), float, 4
Basal Area^Response^(sq ft/ac), float, 4
Height^Response Rate^(ft/yr), float, 6
Basal Area^Response Rate^(sq ft/ac/yr), float, 6
Thin To^Basal Area^(sq ft/ac), float, 2
