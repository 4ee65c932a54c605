[stand]
Stand, char
Site^Index^(ft), float, 1
Age^(yr), int, , p
Height^(ft), float, 2, p
