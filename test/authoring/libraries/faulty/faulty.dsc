[stand]
Age, int, , p
DBH, float, 2, p
Height, float, 1
