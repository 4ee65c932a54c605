[stand]
DBH, float, 1
Basal^Area, float, 4
