[stand]
Mode, char
Data, int
Work, int
Small, float, 2
Large, float, 1
