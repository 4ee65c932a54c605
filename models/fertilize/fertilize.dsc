[stand]
Stand, char
Nitrogen^(lb/ac), int
Phosphorus^(lb/ac), int
Years, int, , p
Height^Response^(ft), float, 4, p
Basal Area^Response^(sq ft/ac), float, 4, p
